# Four nodes and six routes, one of them two-way: small enough to check by hand
version: 1
name: Bridge network
note: >-
  Figure 1 of Niu, Gao and Lam (2017), "Evaluating the reliability of a stochastic distribution
  network in terms of minimal cuts". The candidates and their build costs are invented.

source: 1
sink: 4
demand: 9

# Each capacity is followed by its probability.
routes:
  - {id: e1, from: 1, to: 2, capacity: {0: 0.01, 1: 0.01, 2: 0.03, 3: 0.05, 4: 0.9}}
  - {id: e2, from: 1, to: 3, capacity: {0: 0.01, 1: 0.02, 2: 0.02, 3: 0.95}}
  - {id: e3, from: 1, to: 4, capacity: {0: 0.01, 1: 0.01, 2: 0.03, 3: 0.05, 4: 0.9}}
  - {id: e4, from: 2, to: 3, capacity: {0: 0.02, 1: 0.98}, two_way: true}
  - {id: e5, from: 2, to: 4, capacity: {0: 0.01, 1: 0.02, 2: 0.02, 3: 0.95}}
  - {id: e6, from: 3, to: 4, capacity: {0: 0.01, 1: 0.02, 2: 0.02, 3: 0.95}}

# What could be added.
candidates:
  - {id: second-direct, from: 1, to: 4, capacity: 2, availability: 0.95, build_cost: 50}
  - {id: second-1-3, from: 1, to: 3, capacity: 1, availability: 0.97, build_cost: 15}
  - {id: second-2-4, from: 2, to: 4, capacity: 1, availability: 0.97, build_cost: 15}
  # An upgrade takes the place of a route, and keeps whatever it does not state.
  - {id: bigger-e3, replaces: e3, capacity: 5, availability: 0.98, build_cost: 35}
