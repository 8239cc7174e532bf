unit: litres
period: day
currency: GBP
sources: {Ashby: 60000, Brook: 45000}
sinks: {Northgate: {mean: 30000, sd: 4000}, Southgate: {mean: 25000, sd: 3000}, Eastgate: {mean: 20000, sd: 2500}}
routes:
  - {id: R1, from: Ashby, to: Hill, carrier: Swift, vehicles: 3, capacity: 20000, availability: 0.96, unit_cost: 0.012, transit_time: 2}
  - {id: R2, from: Brook, to: Vale, carrier: Swift, vehicles: 2, capacity: 20000, availability: 0.95, unit_cost: 0.014, transit_time: 1.5}
  - {id: R3, from: Hill, to: Northgate, carrier: Own fleet, vehicles: 4, capacity: 10000, availability: 0.98, unit_cost: 0.02, transit_time: 1}
  - {id: R4, from: Hill, to: Southgate, carrier: Own fleet, vehicles: 3, capacity: 10000, availability: 0.98, unit_cost: 0.02, transit_time: 1}
  - {id: R5, from: Vale, to: Eastgate, carrier: Moor, vehicles: 3, capacity: 10000, availability: 0.94, unit_cost: 0.025, transit_time: 3}
nodes:
  - {id: Ashby, capacity: 60000, availability: 0.98}
  - {id: Brook, capacity: 45000, availability: 0.97}
  - {id: Hill, capacity: 70000, stock: 20000, fixed_cost: 96000}
  - {id: Vale, capacity: 50000, fixed_cost: 78000}
  - {id: Northgate, latitude: 52.95, longitude: -1.15}
  - {id: Southgate, latitude: 52.63, longitude: -1.13}
  - {id: Eastgate, latitude: 52.57, longitude: -0.24}
candidates:
  - {id: P1, from: Brook, to: Fen, carrier: Moor, capacity: 20000, availability: 0.94, unit_cost: 0.015, build_cost: 12000}
  - {id: P2, from: Fen, to: Eastgate, carrier: Moor, vehicles: 2, capacity: 10000, availability: 0.94, unit_cost: 0.01, build_cost: 8000}
  - {opens: Fen, capacity: 20000, build_cost: 1200000, fixed_cost: 48000}
