Creator "igraph version 1.3.4.9022 Sun Dec 20 17:38:00 2026"
Version 1
graph
[
  directed 1
  node
  [
    id 0
    name "Ada Lee"
  ]
  node
  [
    id 1
    name "Bo"
  ]
  node
  [
    id 2
    name "Cy-1"
  ]
  node
  [
    id 3
    name "Di"
  ]
  edge
  [
    source 0
    target 1
    weight 2
  ]
  edge
  [
    source 1
    target 2
    weight 0.5
  ]
  edge
  [
    source 2
    target 3
    weight 3
  ]
  edge
  [
    source 3
    target 0
    weight 100000
  ]
  edge
  [
    source 1
    target 3
    weight 1.25
  ]
]
