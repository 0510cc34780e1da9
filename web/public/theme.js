// Blocks the first paint, so that a chosen theme never flashes the other one. shell/appearance.ts writes the key.
try {
  document.documentElement.dataset.theme = localStorage.getItem("searchpad:theme") ?? "system";
} catch {
  // Without storage the page starts in the system's theme.
}
