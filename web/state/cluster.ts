import { page } from "./page.ts";

export type { ClusterStatus, Health } from "../features/hosts/cluster-status.ts";
export const {
  status: clusterStatus,
  watch: watchCluster,
  checkSoon: checkClusterSoon,
  markUnauthorized,
} = page.cluster;
