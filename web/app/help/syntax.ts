export interface SyntaxTopic {
  title: string;
  explanation: string;
  example: string;
}

export const SYNTAX_TOPICS: readonly SyntaxTopic[] = [
  {
    title: "Requests",
    explanation: "A method, a path and, if needed, a JSON body. Select several to send them in order.",
    example: 'GET books/_search?size=5\n{\n  "query": { "match": { "title": "sea" } }\n}',
  },
  {
    title: "Several documents",
    explanation: "Each is sent as one line, however you indent it.",
    example: 'POST books/_bulk\n{ "index": { "_id": "1" } }\n{ "title": "The Open Sea" }',
  },
  {
    title: "Comments",
    explanation: "They may stand between requests or in a body, and are not sent.",
    example: '# To the end of the line\nGET books/_search // Likewise\n{ "size": 1 /* or enclosed */ }',
  },
  {
    title: "Literal strings",
    explanation: "Between triple quotes, quotes and line breaks need no escapes.",
    example: 'POST books/_update/1\n{\n  "script": """\n    ctx._source.state = "read"\n  """\n}',
  },
  {
    title: "Headers",
    explanation: "Straight under the request line.",
    example: "GET _cluster/health\nAccept: application/yaml",
  },
  {
    title: "Variables",
    explanation: "Define them under Variables. A whole value that is valid JSON is inserted as JSON.",
    example: 'GET ${index}/_search\n{ "size": "${size}" }',
  },
  {
    title: "The previous response",
    explanation: "A path after “body.” reads a value from it.",
    example: 'POST books/_doc\n{ "title": "Tides" }\n\nGET books/_doc/${body._id}',
  },
  {
    title: "Kibana",
    explanation: "A path that starts with “kbn:” goes to the host's Kibana, if it has one.",
    example: "GET kbn:api/status",
  },
];
