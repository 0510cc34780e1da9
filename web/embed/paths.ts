export const SCRIPT_PATH = "/embed.js";

/** It has no hash, so that a page that was opened before a deployment still finds it. */
export const CONVERTER_PATH = "/assets/embed-curl.js";
