/** Endpoints that the privileges in the specification would put on the wrong side of the read-only line. */
export const readOnlyOverrides: Record<string, boolean> = {
  // These read, but list no privilege, or list a stronger one as an alternative.
  "cat.help": true,
  close_point_in_time: true,
  "eql.search": true,
  "esql.query": true,
  exists: true,
  "indices.exists": true,
  "indices.exists_alias": true,
  "indices.get": true,
  "indices.validate_query": true,
  knn_search: true,
  ping: true,
  terms_enum: true,

  // The cluster's "monitor" privilege also shows settings and other people's queries, so health is named here.
  "cat.health": true,
  "cluster.health": true,
  health_report: true,
  info: true,

  // It needs only "read", but stores its result in the cluster.
  "esql.async_query": false,
};
