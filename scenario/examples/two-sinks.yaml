# One source that must serve two sinks at once
version: 1
name: Two sinks
note: >-
  The first worked example of a paper on source-to-K-terminal reliability, which prints 0.81018.
  The candidates and their build costs are invented.

source: s
# What each sink must receive.
sinks: {t1: 2, t2: 1}

# Each capacity is followed by its probability.
routes:
  - {id: a1, from: s, to: t1, capacity: {0: 0.05, 1: 0.1, 2: 0.25, 3: 0.6}}
  - {id: a2, from: t1, to: t2, capacity: {0: 0.1, 1: 0.3, 2: 0.6}}
  - {id: a3, from: t1, to: v, capacity: {0: 0.1, 1: 0.9}}
  - {id: a4, from: s, to: v, capacity: {0: 0.1, 1: 0.9}}
  - {id: a5, from: v, to: t2, capacity: {0: 0.05, 1: 0.25, 2: 0.7}}

# What could be added.
candidates:
  - {id: s-t2, from: s, to: t2, capacity: 1, availability: 0.9, build_cost: 30}
  - {id: v-t1, from: v, to: t1, capacity: 1, availability: 0.95, build_cost: 10}
  - {id: second-s-t1, from: s, to: t1, vehicles: 2, capacity: 1, availability: 0.85, build_cost: 45}
