# Writes the files of this folder. Run it here with Rscript; it needs the igraph package.
library(igraph)
edges <- data.frame(
  from = c("Ada Lee", "Bo", "Cy-1", "Di", "Bo"),
  to = c("Bo", "Cy-1", "Di", "Ada Lee", "Di"),
  weight = c(2, 0.5, 3, 100000, 1.25)
)
graph <- graph_from_data_frame(edges)
adjacency <- as.matrix(as_adjacency_matrix(graph, attr = "weight"))

write.csv(edges, "edges.csv")
write.csv2(edges, "edges_semicolons.csv")
write.table(edges, "edges.txt")
write.table(edges[c(4, 2, 5, 1, 3), ], "edges_reordered.txt")
write.csv(cbind(as_edgelist(graph), edges$weight), "edges_v1_v2.csv")
write.csv(as.data.frame(as.table(adjacency)), "all_pairs.csv")
write.csv(adjacency, "matrix.csv")
write.table(adjacency, "matrix.txt")
write.csv(data.frame(adjacency), "matrix_dotted.csv")
write.csv(addmargins(adjacency), "matrix_margins.csv")
write.table(addmargins(adjacency), "matrix_margins.txt")
write_graph(graph, "igraph.graphml", "graphml")
write_graph(graph, "igraph.gml", "gml")
