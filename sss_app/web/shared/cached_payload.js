// The browser's side of server/cached_payloads.py.

/** Returns `content` itself, or fetches the payload that it refers to. `root` is the app's address. */
export async function fetchPayload(content, root) {
  if (!content?.payloadHash) return content;
  const response = await fetch(`${root}sss-payload/${content.payloadHash}`).catch(() => undefined);
  if (!response?.ok) throw new Error("This run did not load. Is the server still running? Reload to try again.");
  return response.json();
}
