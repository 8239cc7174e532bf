unit: cartons
period: week
currency: USD
shortage_cost: {St Anne: 500, General: 650}
sources: {Medix: 900, Sanor: 700}
sinks: {St Anne: 500, General: 600}
routes:
  - {from: Medix, to: North, mode: Air, capacity: 900, availability: 0.95, unit_cost: 11}
  - {from: Sanor, to: South, mode: Road, capacity: 700, availability: 0.9, unit_cost: 4}
  - {from: North, to: St Anne, mode: Van, capacity: 600, availability: 0.99, unit_cost: 2}
  - {from: North, to: General, mode: Van, capacity: 400, availability: 0.98, unit_cost: 3}
  - {from: South, to: General, mode: Van, capacity: 700, availability: 0.98, unit_cost: 2}
nodes:
  - {id: North, capacity: 1000, fixed_cost: 310000}
  - {id: South, capacity: 800, fixed_cost: 250000}
