# Two ferries that close in the same storms; add --history example:storms
version: 1
name: An island's ferries
note: >-
  The network and its two years of weekly records are invented. Each ferry's table holds the shares
  of its own records, which say nothing of the weeks in which both stayed in port.
unit: trailers
period: week

source: Mainland
sink: Town
demand: 50

# Try both of these. The first recommends a third ferry, and the second shows why not:
#   surelane optimize example:storms --add 1
#   surelane optimize example:storms --add 1 --history example:storms
# To see the records, save them with the network:
#   surelane convert example:storms --history example:storms -o storms.xlsx
routes:
  - {id: north-ferry, from: Mainland, to: North Quay, capacity: {0: 0.058, 30: 0.077, 60: 0.865}, carrier: Sound Line}
  - {id: south-ferry, from: Mainland, to: South Quay, capacity: {0: 0.087, 25: 0.058, 50: 0.855}, carrier: Sound Line}
  - {id: north-road, from: North Quay, to: Town, capacity: 80, availability: 0.995}
  - {id: south-road, from: South Quay, to: Town, capacity: 80, availability: 0.995}

candidates:
  # Under a history, it sails when the north ferry does. Without one, it has its availability.
  - {id: third-ferry, from: Mainland, to: Town, capacity: 50, availability: 0.9, follows: north-ferry, build_cost: 400000}
  # It is less dependable than a ferry, but not in the same weeks.
  - {id: rail-bridge, from: Mainland, to: Town, capacity: 50, availability: 0.8, build_cost: 400000}
