import { searchWindow, type TextWindow } from "./window-search.ts";

addEventListener("message", ({ data }: MessageEvent<TextWindow>) => postMessage(searchWindow(data)));
