// Entry point of a feed. Messages can arrive before the player is ready, and out of order, so the newest waits in an inbox.
export default function ({ data }) {
  const inbox = (window.sssInbox ??= {});
  if (inbox[data.topic]?.sent > data.sent) return;
  inbox[data.topic] = data;
  window.dispatchEvent(new Event("sss-feed"));
}
