// This script blocks the first paint, so that the wrong theme never flashes. features/settings/settings.ts writes the key.
try {
  document.documentElement.dataset.theme = localStorage.getItem("searchpad:theme") ?? "system";
} catch {
  // Without storage the page starts in the system's theme.
}
