# Six depots and 30 cities, with costs, varying demand and sites to open or close (invented)
#
#   surelane evaluate example:distributor --objective cost
#   surelane optimize example:distributor --objective cost
version: 1
name: Paper goods across the United States
unit: pallets
note: >-
  Invented. The places are real; the company, its lanes, fleets, demands and costs are not.
  Try the objectives fill and cost.
period: week           # capacities and demands are a week's
currency: USD
shortage_cost: 600     # for each pallet that is not delivered
years: 5               # over which a plan must pay
discount_rate: 8%
sources: {Toledo: 1250, Little Rock: 1150, Stockton: 750}
sinks:                 # each a normal distribution, independent of the others
  Boston: {mean: 110, sd: 17}
  New York: {mean: 220, sd: 30}
  Philadelphia: {mean: 100, sd: 19}
  Baltimore: {mean: 90, sd: 11}
  Buffalo: {mean: 40, sd: 7}
  Raleigh: {mean: 70, sd: 11}
  Atlanta: {mean: 120, sd: 15}
  Jacksonville: {mean: 50, sd: 9}
  Tampa: {mean: 90, sd: 11}
  Miami: {mean: 130, sd: 21}
  Nashville: {mean: 60, sd: 8}
  Cincinnati: {mean: 60, sd: 8}
  Detroit: {mean: 80, sd: 13}
  Chicago: {mean: 170, sd: 34}
  Milwaukee: {mean: 40, sd: 5}
  Minneapolis: {mean: 70, sd: 10}
  St. Louis: {mean: 60, sd: 11}
  Kansas City: {mean: 50, sd: 11}
  New Orleans: {mean: 40, sd: 7}
  Houston: {mean: 130, sd: 21}
  Dallas: {mean: 140, sd: 30}
  San Antonio: {mean: 70, sd: 9}
  Denver: {mean: 60, sd: 12}
  Albuquerque: {mean: 30, sd: 4}
  Salt Lake City: {mean: 40, sd: 5}
  Phoenix: {mean: 90, sd: 12}
  San Diego: {mean: 70, sd: 11}
  Los Angeles: {mean: 210, sd: 42}
  Portland: {mean: 50, sd: 7}
  Seattle: {mean: 80, sd: 14}
nodes:
  # Depots. A fixed cost is yearly, and a unit cost is for handling one pallet.
  - {id: Harrisburg, capacity: 900, unit_cost: 6, fixed_cost: 700000, latitude: 40.27, longitude: -76.88}
  - {id: Chattanooga, capacity: 650, unit_cost: 6, fixed_cost: 575000, latitude: 35.05, longitude: -85.31}
  - {id: Joliet, capacity: 750, unit_cost: 6, fixed_cost: 625000, latitude: 41.53, longitude: -88.08}
  - {id: Waco, capacity: 600, unit_cost: 6, fixed_cost: 550000, latitude: 31.55, longitude: -97.15}
  - {id: Reno, capacity: 600, unit_cost: 6, fixed_cost: 550000, latitude: 39.53, longitude: -119.81}
  - {id: Pueblo, capacity: 350, unit_cost: 6, fixed_cost: 425000, latitude: 38.25, longitude: -104.61}
  # Plants, possible sites and cities
  - {id: Toledo, latitude: 41.65, longitude: -83.54}
  - {id: Little Rock, latitude: 34.75, longitude: -92.29}
  - {id: Stockton, latitude: 37.96, longitude: -121.29}
  - {id: Lakeland, latitude: 28.04, longitude: -81.95}
  - {id: Riverside, latitude: 33.95, longitude: -117.4}
  - {id: Tacoma, latitude: 47.25, longitude: -122.44}
  - {id: Boston, latitude: 42.36, longitude: -71.06}
  - {id: New York, latitude: 40.71, longitude: -74.01}
  - {id: Philadelphia, latitude: 39.95, longitude: -75.17}
  - {id: Baltimore, latitude: 39.29, longitude: -76.61}
  - {id: Buffalo, latitude: 42.89, longitude: -78.88}
  - {id: Raleigh, latitude: 35.78, longitude: -78.64}
  - {id: Atlanta, latitude: 33.75, longitude: -84.39}
  - {id: Jacksonville, latitude: 30.33, longitude: -81.66}
  - {id: Tampa, latitude: 27.95, longitude: -82.46}
  - {id: Miami, latitude: 25.76, longitude: -80.19}
  - {id: Nashville, latitude: 36.16, longitude: -86.78}
  - {id: Cincinnati, latitude: 39.1, longitude: -84.51}
  - {id: Detroit, latitude: 42.33, longitude: -83.05}
  - {id: Chicago, latitude: 41.88, longitude: -87.63}
  - {id: Milwaukee, latitude: 43.04, longitude: -87.91}
  - {id: Minneapolis, latitude: 44.98, longitude: -93.27}
  - {id: St. Louis, latitude: 38.63, longitude: -90.2}
  - {id: Kansas City, latitude: 39.1, longitude: -94.58}
  - {id: New Orleans, latitude: 29.95, longitude: -90.07}
  - {id: Houston, latitude: 29.76, longitude: -95.37}
  - {id: Dallas, latitude: 32.78, longitude: -96.8}
  - {id: San Antonio, latitude: 29.42, longitude: -98.49}
  - {id: Denver, latitude: 39.74, longitude: -104.99}
  - {id: Albuquerque, latitude: 35.08, longitude: -106.65}
  - {id: Salt Lake City, latitude: 40.76, longitude: -111.89}
  - {id: Phoenix, latitude: 33.45, longitude: -112.07}
  - {id: San Diego, latitude: 32.72, longitude: -117.16}
  - {id: Los Angeles, latitude: 34.05, longitude: -118.24}
  - {id: Portland, latitude: 45.52, longitude: -122.68}
  - {id: Seattle, latitude: 47.61, longitude: -122.33}
routes:
  # Plant to depot, in rail cars of 50 pallets
  - {from: Toledo, to: Harrisburg, vehicles: 16, capacity: 50, availability: 0.95, unit_cost: 26, mode: rail}
  - {from: Little Rock, to: Harrisburg, vehicles: 9, capacity: 50, availability: 0.96, unit_cost: 61, mode: rail}
  - {from: Stockton, to: Harrisburg, vehicles: 4, capacity: 50, availability: 0.94, unit_cost: 150, mode: rail}
  - {from: Little Rock, to: Chattanooga, vehicles: 12, capacity: 50, availability: 0.94, unit_cost: 28, mode: rail}
  - {from: Toledo, to: Chattanooga, vehicles: 7, capacity: 50, availability: 0.94, unit_cost: 33, mode: rail}
  - {from: Stockton, to: Chattanooga, vehicles: 3, capacity: 50, availability: 0.95, unit_cost: 127, mode: rail}
  - {from: Toledo, to: Joliet, vehicles: 13, capacity: 50, availability: 0.97, unit_cost: 19, mode: rail}
  - {from: Little Rock, to: Joliet, vehicles: 8, capacity: 50, availability: 0.97, unit_cost: 36, mode: rail}
  - {from: Stockton, to: Joliet, vehicles: 3, capacity: 50, availability: 0.96, unit_cost: 113, mode: rail}
  - {from: Little Rock, to: Waco, vehicles: 10, capacity: 50, availability: 0.97, unit_cost: 26, mode: rail}
  - {from: Toledo, to: Waco, vehicles: 6, capacity: 50, availability: 0.97, unit_cost: 67, mode: rail}
  - {from: Stockton, to: Reno, vehicles: 11, capacity: 50, availability: 0.96, unit_cost: 12, mode: rail}
  - {from: Little Rock, to: Reno, vehicles: 6, capacity: 50, availability: 0.96, unit_cost: 99, mode: rail}
  - {from: Toledo, to: Reno, vehicles: 3, capacity: 50, availability: 0.95, unit_cost: 121, mode: rail}
  - {from: Little Rock, to: Pueblo, vehicles: 6, capacity: 50, availability: 0.95, unit_cost: 49, mode: rail}
  - {from: Stockton, to: Pueblo, vehicles: 4, capacity: 50, availability: 0.95, unit_cost: 60, mode: rail}
  # Depot to city, in trucks of 25
  - {from: Harrisburg, to: Boston, vehicles: 6, capacity: 25, availability: 0.9, unit_cost: 56, mode: road}
  - {from: Joliet, to: Boston, vehicles: 2, capacity: 25, availability: 0.94, unit_cost: 135, mode: road}
  - {from: Chattanooga, to: Boston, vehicles: 1, capacity: 25, availability: 0.96, unit_cost: 141, mode: road}
  - {from: Harrisburg, to: New York, vehicles: 12, capacity: 25, availability: 0.94, unit_cost: 30, mode: road}
  - {from: Chattanooga, to: New York, vehicles: 4, capacity: 25, availability: 0.96, unit_cost: 114, mode: road}
  - {from: Joliet, to: New York, vehicles: 2, capacity: 25, availability: 0.94, unit_cost: 114, mode: road}
  - {from: Harrisburg, to: Philadelphia, vehicles: 6, capacity: 25, availability: 0.9, unit_cost: 21, mode: road}
  - {from: Chattanooga, to: Philadelphia, vehicles: 2, capacity: 25, availability: 0.9, unit_cost: 102, mode: road}
  - {from: Joliet, to: Philadelphia, vehicles: 1, capacity: 25, availability: 0.96, unit_cost: 107, mode: road}
  - {from: Harrisburg, to: Baltimore, vehicles: 5, capacity: 25, availability: 0.92, unit_cost: 18, mode: road}
  - {from: Chattanooga, to: Baltimore, vehicles: 2, capacity: 25, availability: 0.94, unit_cost: 89, mode: road}
  - {from: Joliet, to: Baltimore, vehicles: 1, capacity: 25, availability: 0.92, unit_cost: 98, mode: road}
  - {from: Harrisburg, to: Buffalo, vehicles: 3, capacity: 25, availability: 0.96, unit_cost: 38, mode: road}
  - {from: Joliet, to: Buffalo, vehicles: 1, capacity: 25, availability: 0.96, unit_cost: 78, mode: road}
  - {from: Harrisburg, to: Raleigh, vehicles: 4, capacity: 25, availability: 0.9, unit_cost: 55, mode: road}
  - {from: Chattanooga, to: Raleigh, vehicles: 2, capacity: 25, availability: 0.9, unit_cost: 63, mode: road}
  - {from: Joliet, to: Raleigh, vehicles: 1, capacity: 25, availability: 0.94, unit_cost: 101, mode: road}
  - {from: Chattanooga, to: Atlanta, vehicles: 7, capacity: 25, availability: 0.94, unit_cost: 23, mode: road}
  - {from: Joliet, to: Atlanta, vehicles: 3, capacity: 25, availability: 0.94, unit_cost: 91, mode: road}
  - {from: Harrisburg, to: Atlanta, vehicles: 1, capacity: 25, availability: 0.96, unit_cost: 97, mode: road}
  - {from: Chattanooga, to: Jacksonville, vehicles: 3, capacity: 25, availability: 0.96, unit_cost: 64, mode: road}
  - {from: Harrisburg, to: Jacksonville, vehicles: 1, capacity: 25, availability: 0.9, unit_cost: 115, mode: road}
  - {from: Chattanooga, to: Tampa, vehicles: 5, capacity: 25, availability: 0.9, unit_cost: 83, mode: road}
  - {from: Harrisburg, to: Tampa, vehicles: 2, capacity: 25, availability: 0.94, unit_cost: 140, mode: road}
  - {from: Waco, to: Tampa, vehicles: 1, capacity: 25, availability: 0.96, unit_cost: 140, mode: road}
  - {from: Chattanooga, to: Miami, vehicles: 7, capacity: 25, availability: 0.9, unit_cost: 111, mode: road}
  - {from: Harrisburg, to: Miami, vehicles: 3, capacity: 25, availability: 0.9, unit_cost: 156, mode: road}
  - {from: Waco, to: Miami, vehicles: 1, capacity: 25, availability: 0.94, unit_cost: 168, mode: road}
  - {from: Chattanooga, to: Nashville, vehicles: 4, capacity: 25, availability: 0.96, unit_cost: 24, mode: road}
  - {from: Joliet, to: Nashville, vehicles: 2, capacity: 25, availability: 0.94, unit_cost: 63, mode: road}
  - {from: Harrisburg, to: Nashville, vehicles: 1, capacity: 25, availability: 0.96, unit_cost: 96, mode: road}
  - {from: Joliet, to: Cincinnati, vehicles: 4, capacity: 25, availability: 0.94, unit_cost: 45, mode: road}
  - {from: Chattanooga, to: Cincinnati, vehicles: 2, capacity: 25, availability: 0.9, unit_cost: 49, mode: road}
  - {from: Harrisburg, to: Cincinnati, vehicles: 1, capacity: 25, availability: 0.96, unit_cost: 68, mode: road}
  - {from: Joliet, to: Detroit, vehicles: 5, capacity: 25, availability: 0.94, unit_cost: 46, mode: road}
  - {from: Harrisburg, to: Detroit, vehicles: 2, capacity: 25, availability: 0.92, unit_cost: 59, mode: road}
  - {from: Chattanooga, to: Detroit, vehicles: 1, capacity: 25, availability: 0.9, unit_cost: 83, mode: road}
  - {from: Joliet, to: Chicago, vehicles: 9, capacity: 25, availability: 0.96, unit_cost: 13, mode: road}
  - {from: Chattanooga, to: Chicago, vehicles: 4, capacity: 25, availability: 0.9, unit_cost: 79, mode: road}
  - {from: Harrisburg, to: Chicago, vehicles: 2, capacity: 25, availability: 0.92, unit_cost: 91, mode: road}
  - {from: Joliet, to: Milwaukee, vehicles: 3, capacity: 25, availability: 0.94, unit_cost: 23, mode: road}
  - {from: Chattanooga, to: Milwaukee, vehicles: 1, capacity: 25, availability: 0.92, unit_cost: 90, mode: road}
  - {from: Joliet, to: Minneapolis, vehicles: 4, capacity: 25, availability: 0.92, unit_cost: 59, mode: road}
  - {from: Pueblo, to: Minneapolis, vehicles: 2, capacity: 25, availability: 0.96, unit_cost: 116, mode: road}
  - {from: Chattanooga, to: Minneapolis, vehicles: 1, capacity: 25, availability: 0.96, unit_cost: 124, mode: road}
  - {from: Joliet, to: St. Louis, vehicles: 4, capacity: 25, availability: 0.96, unit_cost: 41, mode: road}
  - {from: Chattanooga, to: St. Louis, vehicles: 2, capacity: 25, availability: 0.9, unit_cost: 61, mode: road}
  - {from: Waco, to: St. Louis, vehicles: 1, capacity: 25, availability: 0.92, unit_cost: 99, mode: road}
  - {from: Joliet, to: Kansas City, vehicles: 3, capacity: 25, availability: 0.96, unit_cost: 63, mode: road}
  - {from: Waco, to: Kansas City, vehicles: 1, capacity: 25, availability: 0.96, unit_cost: 86, mode: road}
  - {from: Waco, to: New Orleans, vehicles: 3, capacity: 25, availability: 0.94, unit_cost: 71, mode: road}
  - {from: Chattanooga, to: New Orleans, vehicles: 1, capacity: 25, availability: 0.92, unit_cost: 73, mode: road}
  - {from: Waco, to: Houston, vehicles: 7, capacity: 25, availability: 0.96, unit_cost: 32, mode: road}
  - {from: Chattanooga, to: Houston, vehicles: 3, capacity: 25, availability: 0.94, unit_cost: 108, mode: road}
  - {from: Pueblo, to: Houston, vehicles: 1, capacity: 25, availability: 0.96, unit_cost: 122, mode: road}
  - {from: Waco, to: Dallas, vehicles: 8, capacity: 25, availability: 0.94, unit_cost: 21, mode: road}
  - {from: Pueblo, to: Dallas, vehicles: 3, capacity: 25, availability: 0.96, unit_cost: 92, mode: road}
  - {from: Chattanooga, to: Dallas, vehicles: 1, capacity: 25, availability: 0.92, unit_cost: 106, mode: road}
  - {from: Waco, to: San Antonio, vehicles: 4, capacity: 25, availability: 0.92, unit_cost: 32, mode: road}
  - {from: Pueblo, to: San Antonio, vehicles: 2, capacity: 25, availability: 0.9, unit_cost: 110, mode: road}
  - {from: Chattanooga, to: San Antonio, vehicles: 1, capacity: 25, availability: 0.92, unit_cost: 133, mode: road}
  - {from: Pueblo, to: Denver, vehicles: 4, capacity: 25, availability: 0.92, unit_cost: 23, mode: road}
  - {from: Waco, to: Denver, vehicles: 2, capacity: 25, availability: 0.92, unit_cost: 112, mode: road}
  - {from: Reno, to: Denver, vehicles: 1, capacity: 25, availability: 0.92, unit_cost: 122, mode: road}
  - {from: Pueblo, to: Albuquerque, vehicles: 2, capacity: 25, availability: 0.9, unit_cost: 44, mode: road}
  - {from: Waco, to: Albuquerque, vehicles: 1, capacity: 25, availability: 0.96, unit_cost: 95, mode: road}
  - {from: Pueblo, to: Salt Lake City, vehicles: 3, capacity: 25, availability: 0.92, unit_cost: 70, mode: road}
  - {from: Reno, to: Salt Lake City, vehicles: 1, capacity: 25, availability: 0.94, unit_cost: 70, mode: road}
  - {from: Pueblo, to: Phoenix, vehicles: 5, capacity: 25, availability: 0.94, unit_cost: 85, mode: road}
  - {from: Reno, to: Phoenix, vehicles: 2, capacity: 25, availability: 0.9, unit_cost: 95, mode: road}
  - {from: Waco, to: Phoenix, vehicles: 1, capacity: 25, availability: 0.92, unit_cost: 135, mode: road}
  - {from: Reno, to: San Diego, vehicles: 4, capacity: 25, availability: 0.96, unit_cost: 79, mode: road}
  - {from: Pueblo, to: San Diego, vehicles: 2, capacity: 25, availability: 0.94, unit_cost: 124, mode: road}
  - {from: Waco, to: San Diego, vehicles: 1, capacity: 25, availability: 0.94, unit_cost: 178, mode: road}
  - {from: Reno, to: Los Angeles, vehicles: 11, capacity: 25, availability: 0.92, unit_cost: 64, mode: road}
  - {from: Pueblo, to: Los Angeles, vehicles: 4, capacity: 25, availability: 0.9, unit_cost: 126, mode: road}
  - {from: Waco, to: Los Angeles, vehicles: 2, capacity: 25, availability: 0.96, unit_cost: 187, mode: road}
  - {from: Reno, to: Portland, vehicles: 3, capacity: 25, availability: 0.96, unit_cost: 72, mode: road}
  - {from: Pueblo, to: Portland, vehicles: 1, capacity: 25, availability: 0.96, unit_cost: 161, mode: road}
  - {from: Reno, to: Seattle, vehicles: 5, capacity: 25, availability: 0.96, unit_cost: 91, mode: road}
  - {from: Pueblo, to: Seattle, vehicles: 2, capacity: 25, availability: 0.96, unit_cost: 167, mode: road}
  - {from: Joliet, to: Seattle, vehicles: 1, capacity: 25, availability: 0.9, unit_cost: 257, mode: road}
candidates:
  # New depots. Two that open one site exclude each other, and a lane needs its site open.
  - {id: lakeland-small, opens: Lakeland, capacity: 200, unit_cost: 6, build_cost: 330000, fixed_cost: 110000}
  - {id: lakeland-large, opens: Lakeland, capacity: 350, unit_cost: 6, build_cost: 465000, fixed_cost: 147500}
  - {id: riverside-small, opens: Riverside, capacity: 250, unit_cost: 6, build_cost: 375000, fixed_cost: 122500}
  - {id: riverside-large, opens: Riverside, capacity: 450, unit_cost: 6, build_cost: 555000, fixed_cost: 172500}
  - {id: tacoma, opens: Tacoma, capacity: 200, unit_cost: 6, build_cost: 330000, fixed_cost: 110000}
  - {id: little-rock-lakeland, from: Little Rock, to: Lakeland, vehicles: 7, capacity: 50, availability: 0.97, unit_cost: 51, mode: rail, build_cost: 60000}
  - {id: lakeland-tampa, from: Lakeland, to: Tampa, vehicles: 5, capacity: 25, availability: 0.96, unit_cost: 13, mode: road, build_cost: 15000}
  - {id: lakeland-jacksonville, from: Lakeland, to: Jacksonville, vehicles: 3, capacity: 25, availability: 0.9, unit_cost: 31, mode: road, build_cost: 15000}
  - {id: lakeland-miami, from: Lakeland, to: Miami, vehicles: 7, capacity: 25, availability: 0.92, unit_cost: 36, mode: road, build_cost: 15000}
  - {id: stockton-riverside, from: Stockton, to: Riverside, vehicles: 9, capacity: 50, availability: 0.94, unit_cost: 26, mode: rail, build_cost: 60000}
  - {id: riverside-los-angeles, from: Riverside, to: Los Angeles, vehicles: 11, capacity: 25, availability: 0.92, unit_cost: 15, mode: road, build_cost: 15000}
  - {id: riverside-san-diego, from: Riverside, to: San Diego, vehicles: 4, capacity: 25, availability: 0.96, unit_cost: 20, mode: road, build_cost: 15000}
  - {id: riverside-phoenix, from: Riverside, to: Phoenix, vehicles: 5, capacity: 25, availability: 0.92, unit_cost: 53, mode: road, build_cost: 15000}
  - {id: stockton-tacoma, from: Stockton, to: Tacoma, vehicles: 3, capacity: 50, availability: 0.94, unit_cost: 44, mode: rail, build_cost: 60000}
  - {id: tacoma-seattle, from: Tacoma, to: Seattle, vehicles: 4, capacity: 25, availability: 0.94, unit_cost: 12, mode: road, build_cost: 15000}
  - {id: tacoma-portland, from: Tacoma, to: Portland, vehicles: 3, capacity: 25, availability: 0.9, unit_cost: 25, mode: road, build_cost: 15000}
  # Straight from a plant
  - {id: toledo-detroit, from: Toledo, to: Detroit, vehicles: 3, capacity: 25, availability: 0.9, unit_cost: 16, mode: road, build_cost: 40000, fixed_cost: 45000}
  - {id: toledo-cincinnati, from: Toledo, to: Cincinnati, vehicles: 2, capacity: 25, availability: 0.9, unit_cost: 35, mode: road, build_cost: 40000, fixed_cost: 45000}
  - {id: toledo-buffalo, from: Toledo, to: Buffalo, vehicles: 2, capacity: 25, availability: 0.92, unit_cost: 45, mode: road, build_cost: 40000, fixed_cost: 45000}
  - {id: little-rock-st-louis, from: Little Rock, to: St. Louis, vehicles: 2, capacity: 25, availability: 0.9, unit_cost: 50, mode: road, build_cost: 40000, fixed_cost: 45000}
  - {id: little-rock-new-orleans, from: Little Rock, to: New Orleans, vehicles: 2, capacity: 25, availability: 0.94, unit_cost: 60, mode: road, build_cost: 40000, fixed_cost: 45000}
  - {id: little-rock-dallas, from: Little Rock, to: Dallas, vehicles: 4, capacity: 25, availability: 0.9, unit_cost: 50, mode: road, build_cost: 40000, fixed_cost: 45000}
  - {id: stockton-los-angeles, from: Stockton, to: Los Angeles, vehicles: 6, capacity: 25, availability: 0.9, unit_cost: 54, mode: road, build_cost: 40000, fixed_cost: 45000}
  - {id: stockton-portland, from: Stockton, to: Portland, vehicles: 2, capacity: 25, availability: 0.92, unit_cost: 84, mode: road, build_cost: 40000, fixed_cost: 45000}
  # Changes to the depots of today
  - {id: automate-harrisburg, replaces: Harrisburg, unit_cost: 3, build_cost: 450000}
  - {id: close-pueblo, closes: Pueblo, build_cost: 120000}
  - {id: close-joliet, closes: Joliet, build_cost: 200000}
