# Two commodities of different weight, unreliable nodes and a transport budget
version: 1
name: Two commodities on a budget
note: >-
  After Lin (2009), "A MP-based algorithm for a multicommodity stochastic-flow network with
  capacity weights". The paper prints 0.676618532; the costs in its Table 2 give 0.6838495. The
  candidates and their build costs are invented.

source: s
sink: t
commodities:
  - {id: c1, demand: 3}
  - {id: c2, demand: 3}
# The most that all units together may cost to carry.
limits: {transport_cost: 2450}

# A weight is the capacity that one unit takes up, and a unit cost is what it costs to carry.
routes:
  - {id: a1, from: s, to: a9, capacity: {0: 0.01, 1: 0.01, 2: 0.01, 3: 0.01, 4: 0.02, 5: 0.94},
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 30, c2: 60}}
  - {id: a2, from: s, to: a10, capacity: {0: 0.01, 1: 0.01, 2: 0.01, 3: 0.02, 4: 0.02, 5: 0.93},
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 60, c2: 90}}
  - {id: a3, from: a9, to: a11, capacity: {0: 0.01, 1: 0.01, 2: 0.01, 3: 0.01, 4: 0.01, 5: 0.95},
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 90, c2: 120}}
  - {id: a4, from: a9, to: a12, capacity: {0: 0.01, 1: 0.01, 2: 0.02, 3: 0.03, 4: 0.03, 5: 0.9}, two_way: true,
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 60, c2: 120}}
  - {id: a5, from: a10, to: a12, capacity: {0: 0.01, 1: 0.01, 2: 0.01, 3: 0.01, 4: 0.02, 5: 0.94},
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 30, c2: 60}}
  - {id: a6, from: a11, to: a12, capacity: {0: 0.01, 1: 0.01, 2: 0.02, 3: 0.02, 4: 0.03, 5: 0.91}, two_way: true,
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 60, c2: 90}}
  - {id: a7, from: a11, to: t, capacity: {0: 0.01, 1: 0.01, 2: 0.01, 3: 0.01, 4: 0.01, 5: 0.95},
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 90, c2: 120}}
  - {id: a8, from: a12, to: t, capacity: {0: 0.01, 1: 0.01, 2: 0.01, 3: 0.03, 4: 0.03, 5: 0.91},
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 60, c2: 120}}

nodes:
  - {id: a9, capacity: {0: 0.01, 1: 0.01, 3: 0.01, 5: 0.01, 7: 0.02, 9: 0.94},
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 60, c2: 90}}
  - {id: a10, capacity: {0: 0.01, 1: 0.01, 3: 0.01, 5: 0.01, 7: 0.02, 9: 0.94},
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 60, c2: 90}}
  - {id: a11, capacity: {0: 0.01, 1: 0.01, 3: 0.01, 5: 0.01, 7: 0.02, 9: 0.94},
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 60, c2: 90}}
  - {id: a12, capacity: {0: 0.01, 1: 0.01, 3: 0.01, 5: 0.01, 7: 0.02, 9: 0.94},
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 60, c2: 90}}

# What could be added.
candidates:
  - {id: s-a12, from: s, to: a12, capacity: 3, availability: 0.95, build_cost: 400,
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 150, c2: 210}}
  - {id: a10-t, from: a10, to: t, capacity: 4, availability: 0.93, build_cost: 550,
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 150, c2: 240}}
  # An upgrade keeps the ends, weights and costs of the route that it replaces.
  - {id: bigger-a8, replaces: a8, capacity: 7, availability: 0.98, build_cost: 250}
