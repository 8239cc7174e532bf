# A shipper whose refused loads go by spot and whose carriers run late
name: A routing guide
unit: loads
note: An invented example. Each carrier accepts each load on its own, and the spot market takes the rest.
period: week
currency: USD
source: Toledo
sinks: {Boston: 14, Atlanta: 10, Dallas: 8}
shortage_cost: 12000
late_cost: 600 # what a customer fines for a late load

routes:
  - {id: dc-alder, from: Toledo, to: Memphis, carrier: Alder, mode: truck, vehicles: 16, capacity: 1, availability: 88%, on_time: 93%, unit_cost: 1650, spot_rate: 2500}
  - {id: dc-rail, from: Toledo, to: Memphis, carrier: Cedar Rail, mode: rail, vehicles: 5, capacity: 1, availability: 97%, on_time: 70%, unit_cost: 1300}
  - {id: boston-alder, from: Toledo, to: Boston, carrier: Alder, mode: truck, vehicles: 14, capacity: 1, availability: 80%, on_time: 91%, unit_cost: 1900, spot_rate: 3100}
  - {id: atlanta-birch, from: Memphis, to: Atlanta, carrier: Birch, mode: truck, vehicles: 11, capacity: 1, availability: 90%, on_time: 96%, unit_cost: 1050, spot_rate: 1500}
  - {id: dallas-birch, from: Memphis, to: Dallas, carrier: Birch, mode: truck, vehicles: 8, capacity: 1, availability: 85%, on_time: 94%, unit_cost: 1250, spot_rate: 1900}

nodes:
  - {id: Toledo, latitude: 41.66, longitude: -83.56}
  - {id: Memphis, latitude: 35.15, longitude: -90.05}
  - {id: Boston, latitude: 42.36, longitude: -71.06, service_target: 95%}
  - {id: Atlanta, latitude: 33.75, longitude: -84.39, service_target: 90%}
  - {id: Dallas, latitude: 32.78, longitude: -96.81, service_target: 90%}

events:
  - {id: blizzard, per_year: 1.5, capacity_factor: {boston-alder: 0.2}}

candidates: # the offers of a bid
  - {id: boston-birch, from: Toledo, to: Boston, carrier: Birch, mode: truck, vehicles: 5, capacity: 1, availability: 95%, on_time: 97%, unit_cost: 2150, fixed_cost: 20000}
  - {id: dallas-alder, from: Memphis, to: Dallas, carrier: Alder, mode: truck, vehicles: 3, capacity: 1, availability: 95%, on_time: 92%, unit_cost: 1400, fixed_cost: 40000}
  - {id: atlanta-direct, from: Toledo, to: Atlanta, carrier: Birch, mode: truck, vehicles: 6, capacity: 1, availability: 92%, on_time: 96%, unit_cost: 2350, fixed_cost: 30000}
