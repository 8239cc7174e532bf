version: 1
name: Every key
unit: t
note: Invented.
sources: {NO: 9, 010: unlimited}
sink: Köln
commodities:
  - {id: steel, demand: 3}
  - {id: wool, source: 010, sinks: {Köln: 1, Hub: 2}}
limits: {transport_cost: 2450, error_rate: 3%}
routes:
  - {id: sea, from: NO, to: Hub, capacity: {0: 0.1, 2.5: 0.9}, weight: {steel: 2, wool: 1.1}, unit_cost: 30, error_rate: 0.01}
  - {from: 010, to: Hub, vehicles: 6, capacity: 24, availability: 0.9}
  - id: rail
    from: Hub
    to: Köln
    two_way: true
    joint_capacity:
      - {units: {steel: 0, wool: 1}, p: 0.25}
      - {units: {steel: 4, wool: 3}, p: 0.75}
nodes:
  - {id: Hub, capacity: 60, availability: 0.99}
  - {id: NO, through: false}
candidates:
  - {id: bigger, replaces: sea, capacity: 5, availability: 0.97, build_cost: 120}
  - {id: air, from: NO, to: Köln, capacity: unlimited, build_cost: 99.5, group: fast, requires: [bigger]}
events:
  - {id: strike, probability: 0.03, capacity_factor: {sea: 0, Hub: 0.5}}
