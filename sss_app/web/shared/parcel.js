/** The content itself, or else what server/parcels.py has wrapped. */
export async function opened(content, root) {
  if (!content?.parcel) return content;
  const response = await fetch(`${root}sss-parcel/${content.parcel}`).catch(() => undefined);
  if (!response?.ok) throw new Error("This run did not load. Is the server still running? Reload to try again.");
  return response.json();
}
