"""Getting runs done: on this machine's cores or on a cluster, and none of them twice."""
