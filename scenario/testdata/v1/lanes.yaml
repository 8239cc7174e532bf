version: 1
routes:
  - {id: e1, from: "=A", to: Köln, capacity: {0: 0.1, 1.125: 0.9}}
  - {id: e2, from: Köln, to: "001", two_way: true, vehicles: 2, capacity: 24, availability: 0.9}
candidates:
  - {id: up, replaces: e1, capacity: {0: 0.05, 3: 0.95}, build_cost: 40, group: g}
