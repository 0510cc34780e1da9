/** A Markdown request. Its fence is on the first line. */
export function requestFence(text: string, marker?: string) {
  return `\`\`\`console\n${text}\n\`\`\`\n${marker ? `<!-- ${marker} -->\n` : ""}\n`;
}

export function responseFence(text: string) {
  return `\`\`\`console-result\n${text}\n\`\`\`\n\n`;
}

/** The JSON reporter's entries, each as `file:line status`. */
export function entriesIn(report: string): string[] {
  return JSON.parse(report).tests.map(({ file, line, status }) => `${file}:${line} ${status}`);
}
