# A port that closes for days on end: another lane, or more stock?
version: 1
name: Imports through one port
note: The network, its outages and its costs are invented.
unit: pallets
period: day
currency: USD
shortage_cost: 400
years: 5
discount_rate: 8%

source: Supplier
sinks: {City: 60, Coast: 40}

# outage_length is how many days a spell below full capacity lasts on average.
routes:
  - {id: ocean, from: Supplier, to: Port, capacity: 150, availability: 0.98, outage_length: 3, unit_cost: 40, carrier: Blue Line}
  - {id: drayage, from: Port, to: Depot, capacity: 150, availability: 0.99, outage_length: 2, unit_cost: 8, carrier: Harbour Haulage}
  - {id: to-city, from: Depot, to: City, capacity: 90, availability: 0.99, unit_cost: 6, carrier: Inland Freight}
  - {id: to-coast, from: Depot, to: Coast, capacity: 60, availability: 0.98, outage_length: 2, unit_cost: 9, carrier: Inland Freight}

# Stock is drawn when the routes fall short, and refilled with the capacity that is left.
nodes:
  - {id: Depot, stock: 300}
  - {id: City, stock: 60}
  - {id: Coast, stock: 40}

events:
  - {id: port-strike, probability: 0.02, outage_length: 10, capacity_factor: {Port: 0}}

# Try surelane optimize example:stock --objective cost
candidates:
  - {id: two-weeks-at-depot, replaces: Depot, stock: 1400, build_cost: 150000, fixed_cost: 55000}
  - {id: four-days-at-coast, replaces: Coast, stock: 160, build_cost: 20000, fixed_cost: 8000}
  - {id: second-port, from: Supplier, to: Depot, capacity: 70, availability: 0.95, outage_length: 4, unit_cost: 75, build_cost: 250000, fixed_cost: 90000}
