// Receives what ui/feed.py sends, and keeps each topic's newest message, since its reader may not be ready yet.

export const newestMessage = (topic) => window.sssInbox?.[topic]?.message;

export const watchFeeds = (listener, signal) => window.addEventListener("sss-feed", listener, { signal });

export default function ({ data }) {
  window.sssInbox ??= {};
  const inbox = window.sssInbox;
  if (inbox[data.topic]?.sent > data.sent) return;
  inbox[data.topic] = data;
  window.dispatchEvent(new Event("sss-feed"));
}
