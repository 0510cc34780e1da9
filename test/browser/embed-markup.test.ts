import { convert } from "@asciidoctor/core";
import { afterAll, expect, test } from "vitest";
import { linkedTexts, openDocs } from "../support/docs-site.ts";
import { startServer } from "../support/server.ts";

const server = await startServer();
afterAll(server.close);

const openWith = (html: string) =>
  openDocs(`<!doctype html>${html}<script src="${server.url}/embed.js"></script>`);
const textsOf = async (html: string) => linkedTexts(await openWith(html));

/** Puts all the named snippets on one page, and expects each to be read as `text`. */
async function expectEachToGive(snippets: [name: string, html: string][], text: string) {
  const page = await openWith(snippets.map(([, html]) => `<section>${html}</section>`).join(""));
  for (const [index, [name]] of snippets.entries()) {
    expect.soft(await linkedTexts(page.locator("body > section").nth(index)), name).toEqual([text]);
  }
}

const ASCIIDOC = `
[source,console,linenums]
----
PUT tides/_doc/1 <1>
{
  "note": "<b>é</b> & (1)", // <2> <3>

  "sql": """
    WHERE a IN (1)
    AND b = 2 # <4>
  """
}
----
<1> One
<2> Two
<3> Three
<4> Four

[source,console-result]
----
GET is only text here
----

[source,console]
----
$ curl localhost:9200
GET tides
----
`;
const WRITTEN = `PUT tides/_doc/1
{
  "note": "<b>é</b> & (1)",

  "sql": """
    WHERE a IN (1)
    AND b = 2
  """
}`;

const ATTRIBUTES = [
  {},
  { icons: "font" },
  { icons: "image" },
  { "source-highlighter": "highlight.js" },
  { "source-highlighter": "highlight.js", icons: "font" },
  { "source-highlighter": "html-pipeline" },
];

test("reads what Asciidoctor.js writes with each set of attributes", async () => {
  const snippets = [];
  for (const attributes of ATTRIBUTES) {
    snippets.push([JSON.stringify(attributes), await convert(ASCIIDOC, { attributes })]);
  }
  await expectEachToGive(snippets, WRITTEN);
});

const LINES = ["GET tides/_search", "", '{ "size": 1 }'];
const TEXT = LINES.join("\n");
const each = (line: (text: string, number: number) => string, between = "") =>
  LINES.map((text, index) => line(text, index + 1)).join(between);
const CALLED_OUT = TEXT.replace("\n", ' <b class="conum">(1)</b>\n');
const PYGMENTS_ROW = `<tr><td class="linenos"><div class="linenodiv"><pre>1\n2\n3</pre></div></td>
  <td class="code"><div><pre><span></span><code>${TEXT}\n</code></pre></div></td></tr>`;
const asciidoctor = (name: string, inner: string) =>
  `<pre class="${name} highlight"><code data-lang="console">${inner}</code></pre>`;
const docusaurus = (inner: string) =>
  `<div class="language-console theme-code-block"><div class="codeBlockContent_x">
  <pre class="prism-code language-console"><code>${inner}</code></pre><button>Copy</button></div></div>`;

const MARKUPS = {
  "Rouge's table": asciidoctor(
    "rouge",
    `<table class="linenotable"><tbody><tr><td class="linenos gl"><pre class="lineno">1\n2\n3\n</pre></td><td class="code"><pre>${CALLED_OUT}\n</pre></td></tr></tbody></table>`,
  ),
  "Rouge's row for each line": asciidoctor(
    "rouge",
    `<table class="linenotable">${each((text, number) => `<tr><td class="linenos"><pre>${number}</pre></td><td class="code"><pre>${text}\n</pre></td></tr>`)}</table>`,
  ),
  "Pygments in Asciidoctor": asciidoctor(
    "pygments",
    `<div class="lineno"><table class="linenotable">${PYGMENTS_ROW}</table></div>`,
  ),
  CodeRay: asciidoctor(
    "CodeRay",
    `<table class="CodeRay"><tr>\n  <td class="line-numbers"><pre>1\n2\n3\n</pre></td>\n  <td class="code"><pre>${CALLED_OUT}</pre></td>\n</tr></table>`,
  ),
  Prettify: asciidoctor(
    "prettyprint",
    `<ol class="linenums">${each((text) => `<li>${text || "&nbsp;"}</li>`)}</ol>`,
  ),
  "callouts flattened by highlight.js": asciidoctor("highlightjs", TEXT.replace("\n", " (1) (2)\n")),
  Docusaurus: docusaurus(each((text) => `<span class="token-line"><span>${text || "\n"}</span><br></span>`)),
  "Docusaurus with line numbers": docusaurus(
    each(
      (text) =>
        `<div class="token-line"><span class="codeLineNumber_x"></span><span>${text}</span><br></div>`,
    ),
  ),
  "MkDocs with no language": `<div class="highlight"><pre><span></span><code>${TEXT}\n</code></pre></div>`,
  "MkDocs with a table": `<div class="language-console highlight"><table class="highlighttable">${PYGMENTS_ROW}</table></div>`,
  "MkDocs with a table and no language": `<div class="highlight"><table>${PYGMENTS_ROW}</table></div>`,
  "MkDocs with inline numbers": `<div class="codehilite"><pre><code>${each((text, number) => `<span class="linenos">${number}</span>${text}\n`)}</code></pre></div>`,
  "Material's annotations": `<div class="language-console highlight"><pre><nav><button>Copy</button></nav><code>${TEXT.replace("\n", ' <aside class="md-annotation"><div>A <pre>tip</pre></div></aside>\n')} # (2)!</code></pre></div>`,
  VitePress: `<div class="language-console line-numbers-mode"><button class="copy"></button><span class="lang">console</span><pre class="shiki"><code>${each((text) => `<span class="line"><span>${text}</span></span>`, "\n")}</code></pre><div class="line-numbers-wrapper">1<br>2<br>3</div></div>`,
  Markdown: `<pre><code class="language-console">${TEXT}\n</code></pre>`,
  "Markdown with callouts": `<pre><code class="language-console">${TEXT} &lt;1&gt;\n</code></pre>`,
};

test("reads the markup of each highlighter and site generator", async () => {
  await expectEachToGive(Object.entries(MARKUPS), TEXT);
});

const fence = (language: string, text: string) =>
  `<pre><code class="language-${language}">${text}</code></pre>`;

test("keeps comments, small letters and what only looks like a callout", async () => {
  const texts = [
    "# Step (1)\n/* two\nlines */\nget tides?q=a:(1)",
    'POST _sql\n{ "query": """\n  a <1>\n  b # (1)\n""" }',
    "HEAD tides",
  ];
  const html = texts.map((text) => fence("console", text.replaceAll("<", "&lt;"))).join("");
  expect(await textsOf(html)).toEqual(texts);
});

test("leaves other blocks alone", async () => {
  const others = [
    fence("console-result", TEXT),
    fence("http", TEXT),
    fence("console", "$ ls\nGET tides"),
    fence("console", "# apt install curl\nReading package lists"),
    fence("console", "head -n 1 tides.csv"),
    fence("console", ""),
    `<pre><code>${TEXT}</code></pre>`,
    `<div class="language-text highlight"><pre>${TEXT}</pre></div>`,
    '<div class="highlight"><pre>GET /tides HTTP/1.1</pre></div>',
    '<div class="highlight"><pre>DELETE FROM tides</pre></div>',
    `<div class="searchpad-ignore">${fence("console", TEXT)}</div>`,
  ];
  expect(await textsOf(others.join("") + fence("console", "GET last"))).toEqual(["GET last"]);
});
