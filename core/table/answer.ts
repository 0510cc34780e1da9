/** What tables and charts read of a cluster's reply. */
export interface Answer {
  text: string;
  contentType: string;
  /** Settles what a body leaves open: whether `_cat` printed a header, and whether SQL values are columnar. */
  request?: { path: string; body?: string | undefined } | undefined;
}
