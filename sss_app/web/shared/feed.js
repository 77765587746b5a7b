// What ui/feed.py sends. Messages can arrive before their reader is ready, and out of order, so the newest waits.

export const newestMessage = (topic) => window.sssInbox?.[topic]?.message;

export const watchFeeds = (listener, signal) => window.addEventListener("sss-feed", listener, { signal });

export default function ({ data }) {
  window.sssInbox ??= {};
  const inbox = window.sssInbox;
  if (inbox[data.topic]?.sent > data.sent) return;
  inbox[data.topic] = data;
  window.dispatchEvent(new Event("sss-feed"));
}
