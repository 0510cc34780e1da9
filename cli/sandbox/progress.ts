/** How a slow step reports on itself, and how it is called off. */
export interface Progress {
  onProgress?: ((message: string) => void) | undefined;
  signal?: AbortSignal | undefined;
}
