# Three plants, eight depots and 22 cities, with 104 candidates: large enough for the genetic search (invented)
version: 1
name: Appliances across Europe
unit: truckloads a day
currency: EUR
note: >-
  Invented. The places are real; the company, its lanes, fleets, demands and costs are not.
  Try a budget of 500k, or a target of 90%.
sources: {Wrocław: 26, Zaragoza: 22, Linz: 26}
sinks:
  Amsterdam: 3
  Brussels: 2
  Paris: 5
  Hamburg: 3
  Berlin: 4
  Frankfurt: 3
  Munich: 3
  Zürich: 2
  Milan: 4
  Rome: 3
  Marseille: 2
  Bordeaux: 2
  Barcelona: 3
  Madrid: 4
  Lisbon: 2
  Vienna: 3
  Prague: 2
  Budapest: 2
  Warsaw: 3
  Copenhagen: 2
  Zagreb: 1
  Nantes: 1
routes:
  # Trunk lanes. Each truck turns up, or not, on its own.
  - {id: linz-venlo, from: Linz, to: Venlo, vehicles: 4, capacity: 1, availability: 0.91}
  - {id: wroclaw-venlo, from: Wrocław, to: Venlo, vehicles: 2, capacity: 1, availability: 0.91}
  - {id: linz-kassel, from: Linz, to: Kassel, vehicles: 6, capacity: 1, availability: 0.93}
  - {id: wroclaw-kassel, from: Wrocław, to: Kassel, vehicles: 3, capacity: 1, availability: 0.93}
  - {id: zaragoza-orleans, from: Zaragoza, to: Orléans, vehicles: 5, capacity: 1, availability: 0.91}
  - {id: linz-orleans, from: Linz, to: Orléans, vehicles: 3, capacity: 1, availability: 0.9}
  - {id: zaragoza-lyon, from: Zaragoza, to: Lyon, vehicles: 6, capacity: 1, availability: 0.92}
  - {id: linz-lyon, from: Linz, to: Lyon, vehicles: 3, capacity: 1, availability: 0.91}
  - {id: linz-verona, from: Linz, to: Verona, vehicles: 8, capacity: 1, availability: 0.94}
  - {id: wroclaw-verona, from: Wrocław, to: Verona, vehicles: 4, capacity: 1, availability: 0.9}
  - {id: linz-gyor, from: Linz, to: Győr, vehicles: 5, capacity: 1, availability: 0.95}
  - {id: wroclaw-gyor, from: Wrocław, to: Győr, vehicles: 2, capacity: 1, availability: 0.94}
  - {id: wroclaw-poznan, from: Wrocław, to: Poznań, vehicles: 8, capacity: 1, availability: 0.96}
  - {id: linz-poznan, from: Linz, to: Poznań, vehicles: 4, capacity: 1, availability: 0.93}
  - {id: zaragoza-guadalajara, from: Zaragoza, to: Guadalajara, vehicles: 5, capacity: 1, availability: 0.96}
  - {id: linz-guadalajara, from: Linz, to: Guadalajara, vehicles: 3, capacity: 1, availability: 0.86}
  - {id: venlo-kassel, from: Venlo, to: Kassel, vehicles: 2, capacity: 1, availability: 0.95, two_way: true}
  - {id: orleans-lyon, from: Orléans, to: Lyon, vehicles: 2, capacity: 1, availability: 0.93, two_way: true}
  - {id: lyon-verona, from: Lyon, to: Verona, vehicles: 2, capacity: 1, availability: 0.92, two_way: true}
  - {id: gyor-poznan, from: Győr, to: Poznań, vehicles: 2, capacity: 1, availability: 0.93, two_way: true}
  - {id: venlo-orleans, from: Venlo, to: Orléans, vehicles: 2, capacity: 1, availability: 0.92, two_way: true}
  # Each city has a main depot and a second one.
  - {id: venlo-amsterdam, from: Venlo, to: Amsterdam, vehicles: 3, capacity: 1, availability: 0.96}
  - {id: kassel-amsterdam, from: Kassel, to: Amsterdam, vehicles: 2, capacity: 1, availability: 0.95}
  - {id: venlo-brussels, from: Venlo, to: Brussels, vehicles: 2, capacity: 1, availability: 0.96}
  - {id: kassel-brussels, from: Kassel, to: Brussels, vehicles: 2, capacity: 1, availability: 0.94}
  - {id: orleans-paris, from: Orléans, to: Paris, vehicles: 5, capacity: 1, availability: 0.95}
  - {id: lyon-paris, from: Lyon, to: Paris, vehicles: 3, capacity: 1, availability: 0.93}
  - {id: kassel-hamburg, from: Kassel, to: Hamburg, vehicles: 3, capacity: 1, availability: 0.94}
  - {id: venlo-hamburg, from: Venlo, to: Hamburg, vehicles: 2, capacity: 1, availability: 0.93}
  - {id: poznan-berlin, from: Poznań, to: Berlin, vehicles: 4, capacity: 1, availability: 0.95}
  - {id: kassel-berlin, from: Kassel, to: Berlin, vehicles: 3, capacity: 1, availability: 0.93}
  - {id: kassel-frankfurt, from: Kassel, to: Frankfurt, vehicles: 3, capacity: 1, availability: 0.96}
  - {id: venlo-frankfurt, from: Venlo, to: Frankfurt, vehicles: 2, capacity: 1, availability: 0.95}
  - {id: verona-munich, from: Verona, to: Munich, vehicles: 3, capacity: 1, availability: 0.95}
  - {id: kassel-munich, from: Kassel, to: Munich, vehicles: 2, capacity: 1, availability: 0.93}
  - {id: verona-zurich, from: Verona, to: Zürich, vehicles: 2, capacity: 1, availability: 0.95}
  - {id: lyon-zurich, from: Lyon, to: Zürich, vehicles: 2, capacity: 1, availability: 0.94}
  - {id: verona-milan, from: Verona, to: Milan, vehicles: 4, capacity: 1, availability: 0.96}
  - {id: lyon-milan, from: Lyon, to: Milan, vehicles: 3, capacity: 1, availability: 0.94}
  - {id: verona-rome, from: Verona, to: Rome, vehicles: 3, capacity: 1, availability: 0.93}
  - {id: lyon-rome, from: Lyon, to: Rome, vehicles: 2, capacity: 1, availability: 0.92}
  - {id: lyon-marseille, from: Lyon, to: Marseille, vehicles: 2, capacity: 1, availability: 0.95}
  - {id: verona-marseille, from: Verona, to: Marseille, vehicles: 2, capacity: 1, availability: 0.93}
  - {id: orleans-bordeaux, from: Orléans, to: Bordeaux, vehicles: 2, capacity: 1, availability: 0.94}
  - {id: lyon-bordeaux, from: Lyon, to: Bordeaux, vehicles: 2, capacity: 1, availability: 0.94}
  - {id: guadalajara-barcelona, from: Guadalajara, to: Barcelona, vehicles: 3, capacity: 1, availability: 0.94}
  - {id: lyon-barcelona, from: Lyon, to: Barcelona, vehicles: 2, capacity: 1, availability: 0.93}
  - {id: guadalajara-madrid, from: Guadalajara, to: Madrid, vehicles: 4, capacity: 1, availability: 0.95}
  - {id: lyon-madrid, from: Lyon, to: Madrid, vehicles: 3, capacity: 1, availability: 0.9}
  - {id: guadalajara-lisbon, from: Guadalajara, to: Lisbon, vehicles: 2, capacity: 1, availability: 0.93}
  - {id: orleans-lisbon, from: Orléans, to: Lisbon, vehicles: 2, capacity: 1, availability: 0.87}
  - {id: gyor-vienna, from: Győr, to: Vienna, vehicles: 3, capacity: 1, availability: 0.96}
  - {id: poznan-vienna, from: Poznań, to: Vienna, vehicles: 2, capacity: 1, availability: 0.94}
  - {id: poznan-prague, from: Poznań, to: Prague, vehicles: 2, capacity: 1, availability: 0.94}
  - {id: gyor-prague, from: Győr, to: Prague, vehicles: 2, capacity: 1, availability: 0.93}
  - {id: gyor-budapest, from: Győr, to: Budapest, vehicles: 2, capacity: 1, availability: 0.95}
  - {id: poznan-budapest, from: Poznań, to: Budapest, vehicles: 2, capacity: 1, availability: 0.91}
  - {id: poznan-warsaw, from: Poznań, to: Warsaw, vehicles: 3, capacity: 1, availability: 0.94}
  - {id: gyor-warsaw, from: Győr, to: Warsaw, vehicles: 2, capacity: 1, availability: 0.92}
  - {id: poznan-copenhagen, from: Poznań, to: Copenhagen, vehicles: 2, capacity: 1, availability: 0.93}
  - {id: kassel-copenhagen, from: Kassel, to: Copenhagen, vehicles: 2, capacity: 1, availability: 0.93}
  - {id: gyor-zagreb, from: Győr, to: Zagreb, vehicles: 1, capacity: 1, availability: 0.94}
  - {id: verona-zagreb, from: Verona, to: Zagreb, vehicles: 2, capacity: 1, availability: 0.93}
  - {id: orleans-nantes, from: Orléans, to: Nantes, vehicles: 1, capacity: 1, availability: 0.94}
  - {id: lyon-nantes, from: Lyon, to: Nantes, vehicles: 2, capacity: 1, availability: 0.93}
candidates:
  # New lanes, and one more truck on a main lane. Costs are for a year.
  - {id: orleans-amsterdam, from: Orléans, to: Amsterdam, vehicles: 2, capacity: 1, availability: 0.93, build_cost: 75000}
  - {id: lyon-amsterdam, from: Lyon, to: Amsterdam, vehicles: 2, capacity: 1, availability: 0.91, build_cost: 90000}
  - {id: linz-amsterdam, from: Linz, to: Amsterdam, vehicles: 1, capacity: 1, availability: 0.9, build_cost: 70000}
  - {id: more-venlo-amsterdam, replaces: venlo-amsterdam, vehicles: 4, capacity: 1, availability: 0.96, build_cost: 35000}
  - {id: orleans-brussels, from: Orléans, to: Brussels, vehicles: 2, capacity: 1, availability: 0.94, build_cost: 60000}
  - {id: lyon-brussels, from: Lyon, to: Brussels, vehicles: 2, capacity: 1, availability: 0.93, build_cost: 75000}
  - {id: linz-brussels, from: Linz, to: Brussels, vehicles: 1, capacity: 1, availability: 0.9, build_cost: 65000}
  - {id: venlo-paris, from: Venlo, to: Paris, vehicles: 2, capacity: 1, availability: 0.94, build_cost: 60000}
  - {id: kassel-paris, from: Kassel, to: Paris, vehicles: 2, capacity: 1, availability: 0.92, build_cost: 85000}
  - {id: zaragoza-paris, from: Zaragoza, to: Paris, vehicles: 1, capacity: 1, availability: 0.89, build_cost: 70000}
  - {id: more-orleans-paris, replaces: orleans-paris, vehicles: 6, capacity: 1, availability: 0.96, build_cost: 30000}
  - {id: poznan-hamburg, from: Poznań, to: Hamburg, vehicles: 2, capacity: 1, availability: 0.94, build_cost: 70000}
  - {id: gyor-hamburg, from: Győr, to: Hamburg, vehicles: 2, capacity: 1, availability: 0.91, build_cost: 110000}
  - {id: wroclaw-hamburg, from: Wrocław, to: Hamburg, vehicles: 1, capacity: 1, availability: 0.92, build_cost: 55000}
  - {id: more-kassel-hamburg, replaces: kassel-hamburg, vehicles: 4, capacity: 1, availability: 0.96, build_cost: 50000}
  - {id: venlo-berlin, from: Venlo, to: Berlin, vehicles: 2, capacity: 1, availability: 0.92, build_cost: 75000}
  - {id: gyor-berlin, from: Győr, to: Berlin, vehicles: 2, capacity: 1, availability: 0.92, build_cost: 95000}
  - {id: wroclaw-berlin, from: Wrocław, to: Berlin, vehicles: 1, capacity: 1, availability: 0.94, build_cost: 35000}
  - {id: more-poznan-berlin, replaces: poznan-berlin, vehicles: 5, capacity: 1, availability: 0.96, build_cost: 45000}
  - {id: verona-frankfurt, from: Verona, to: Frankfurt, vehicles: 2, capacity: 1, availability: 0.93, build_cost: 85000}
  - {id: orleans-frankfurt, from: Orléans, to: Frankfurt, vehicles: 2, capacity: 1, availability: 0.92, build_cost: 70000}
  - {id: linz-frankfurt, from: Linz, to: Frankfurt, vehicles: 1, capacity: 1, availability: 0.93, build_cost: 45000}
  - {id: more-kassel-frankfurt, replaces: kassel-frankfurt, vehicles: 4, capacity: 1, availability: 0.96, build_cost: 35000}
  - {id: gyor-munich, from: Győr, to: Munich, vehicles: 2, capacity: 1, availability: 0.93, build_cost: 65000}
  - {id: venlo-munich, from: Venlo, to: Munich, vehicles: 2, capacity: 1, availability: 0.92, build_cost: 75000}
  - {id: linz-munich, from: Linz, to: Munich, vehicles: 1, capacity: 1, availability: 0.95, build_cost: 30000}
  - {id: more-verona-munich, replaces: verona-munich, vehicles: 4, capacity: 1, availability: 0.96, build_cost: 55000}
  - {id: kassel-zurich, from: Kassel, to: Zürich, vehicles: 2, capacity: 1, availability: 0.94, build_cost: 75000}
  - {id: venlo-zurich, from: Venlo, to: Zürich, vehicles: 2, capacity: 1, availability: 0.93, build_cost: 65000}
  - {id: linz-zurich, from: Linz, to: Zürich, vehicles: 1, capacity: 1, availability: 0.93, build_cost: 45000}
  - {id: orleans-milan, from: Orléans, to: Milan, vehicles: 2, capacity: 1, availability: 0.92, build_cost: 80000}
  - {id: kassel-milan, from: Kassel, to: Milan, vehicles: 2, capacity: 1, availability: 0.91, build_cost: 80000}
  - {id: linz-milan, from: Linz, to: Milan, vehicles: 1, capacity: 1, availability: 0.92, build_cost: 50000}
  - {id: more-verona-milan, replaces: verona-milan, vehicles: 5, capacity: 1, availability: 0.96, build_cost: 35000}
  - {id: gyor-rome, from: Győr, to: Rome, vehicles: 2, capacity: 1, availability: 0.9, build_cost: 100000}
  - {id: orleans-rome, from: Orléans, to: Rome, vehicles: 2, capacity: 1, availability: 0.89, build_cost: 145000}
  - {id: linz-rome, from: Linz, to: Rome, vehicles: 1, capacity: 1, availability: 0.91, build_cost: 65000}
  - {id: more-verona-rome, replaces: verona-rome, vehicles: 4, capacity: 1, availability: 0.96, build_cost: 70000}
  - {id: orleans-marseille, from: Orléans, to: Marseille, vehicles: 2, capacity: 1, availability: 0.93, build_cost: 80000}
  - {id: guadalajara-marseille, from: Guadalajara, to: Marseille, vehicles: 2, capacity: 1, availability: 0.9, build_cost: 100000}
  - {id: zaragoza-marseille, from: Zaragoza, to: Marseille, vehicles: 1, capacity: 1, availability: 0.93, build_cost: 50000}
  - {id: guadalajara-bordeaux, from: Guadalajara, to: Bordeaux, vehicles: 2, capacity: 1, availability: 0.93, build_cost: 80000}
  - {id: venlo-bordeaux, from: Venlo, to: Bordeaux, vehicles: 2, capacity: 1, availability: 0.91, build_cost: 110000}
  - {id: zaragoza-bordeaux, from: Zaragoza, to: Bordeaux, vehicles: 1, capacity: 1, availability: 0.94, build_cost: 40000}
  - {id: orleans-barcelona, from: Orléans, to: Barcelona, vehicles: 2, capacity: 1, availability: 0.92, build_cost: 90000}
  - {id: verona-barcelona, from: Verona, to: Barcelona, vehicles: 2, capacity: 1, availability: 0.91, build_cost: 115000}
  - {id: zaragoza-barcelona, from: Zaragoza, to: Barcelona, vehicles: 1, capacity: 1, availability: 0.95, build_cost: 30000}
  - {id: more-guadalajara-barcelona, replaces: guadalajara-barcelona, vehicles: 4, capacity: 1, availability: 0.96, build_cost: 65000}
  - {id: orleans-madrid, from: Orléans, to: Madrid, vehicles: 2, capacity: 1, availability: 0.89, build_cost: 125000}
  - {id: verona-madrid, from: Verona, to: Madrid, vehicles: 2, capacity: 1, availability: 0.86, build_cost: 160000}
  - {id: zaragoza-madrid, from: Zaragoza, to: Madrid, vehicles: 1, capacity: 1, availability: 0.95, build_cost: 35000}
  - {id: more-guadalajara-madrid, replaces: guadalajara-madrid, vehicles: 5, capacity: 1, availability: 0.96, build_cost: 25000}
  - {id: lyon-lisbon, from: Lyon, to: Lisbon, vehicles: 2, capacity: 1, availability: 0.86, build_cost: 160000}
  - {id: verona-lisbon, from: Verona, to: Lisbon, vehicles: 2, capacity: 1, availability: 0.86, build_cost: 240000}
  - {id: zaragoza-lisbon, from: Zaragoza, to: Lisbon, vehicles: 1, capacity: 1, availability: 0.91, build_cost: 55000}
  - {id: verona-vienna, from: Verona, to: Vienna, vehicles: 2, capacity: 1, availability: 0.92, build_cost: 70000}
  - {id: kassel-vienna, from: Kassel, to: Vienna, vehicles: 2, capacity: 1, availability: 0.93, build_cost: 80000}
  - {id: linz-vienna, from: Linz, to: Vienna, vehicles: 1, capacity: 1, availability: 0.95, build_cost: 30000}
  - {id: more-gyor-vienna, replaces: gyor-vienna, vehicles: 4, capacity: 1, availability: 0.96, build_cost: 35000}
  - {id: kassel-prague, from: Kassel, to: Prague, vehicles: 2, capacity: 1, availability: 0.93, build_cost: 60000}
  - {id: verona-prague, from: Verona, to: Prague, vehicles: 2, capacity: 1, availability: 0.92, build_cost: 90000}
  - {id: linz-prague, from: Linz, to: Prague, vehicles: 1, capacity: 1, availability: 0.96, build_cost: 30000}
  - {id: verona-budapest, from: Verona, to: Budapest, vehicles: 2, capacity: 1, availability: 0.92, build_cost: 100000}
  - {id: kassel-budapest, from: Kassel, to: Budapest, vehicles: 2, capacity: 1, availability: 0.9, build_cost: 110000}
  - {id: linz-budapest, from: Linz, to: Budapest, vehicles: 1, capacity: 1, availability: 0.93, build_cost: 40000}
  - {id: kassel-warsaw, from: Kassel, to: Warsaw, vehicles: 2, capacity: 1, availability: 0.91, build_cost: 110000}
  - {id: venlo-warsaw, from: Venlo, to: Warsaw, vehicles: 2, capacity: 1, availability: 0.88, build_cost: 145000}
  - {id: wroclaw-warsaw, from: Wrocław, to: Warsaw, vehicles: 1, capacity: 1, availability: 0.93, build_cost: 35000}
  - {id: more-poznan-warsaw, replaces: poznan-warsaw, vehicles: 4, capacity: 1, availability: 0.96, build_cost: 55000}
  - {id: venlo-copenhagen, from: Venlo, to: Copenhagen, vehicles: 2, capacity: 1, availability: 0.92, build_cost: 100000}
  - {id: gyor-copenhagen, from: Győr, to: Copenhagen, vehicles: 2, capacity: 1, availability: 0.89, build_cost: 140000}
  - {id: wroclaw-copenhagen, from: Wrocław, to: Copenhagen, vehicles: 1, capacity: 1, availability: 0.93, build_cost: 50000}
  - {id: poznan-zagreb, from: Poznań, to: Zagreb, vehicles: 2, capacity: 1, availability: 0.9, build_cost: 105000}
  - {id: kassel-zagreb, from: Kassel, to: Zagreb, vehicles: 2, capacity: 1, availability: 0.92, build_cost: 95000}
  - {id: linz-zagreb, from: Linz, to: Zagreb, vehicles: 1, capacity: 1, availability: 0.95, build_cost: 40000}
  - {id: venlo-nantes, from: Venlo, to: Nantes, vehicles: 2, capacity: 1, availability: 0.9, build_cost: 105000}
  - {id: guadalajara-nantes, from: Guadalajara, to: Nantes, vehicles: 2, capacity: 1, availability: 0.91, build_cost: 110000}
  - {id: zaragoza-nantes, from: Zaragoza, to: Nantes, vehicles: 1, capacity: 1, availability: 0.92, build_cost: 60000}
  - {id: zaragoza-venlo, from: Zaragoza, to: Venlo, vehicles: 2, capacity: 1, availability: 0.87, build_cost: 170000}
  - {id: zaragoza-kassel, from: Zaragoza, to: Kassel, vehicles: 2, capacity: 1, availability: 0.87, build_cost: 145000}
  - {id: wroclaw-orleans, from: Wrocław, to: Orléans, vehicles: 2, capacity: 1, availability: 0.88, build_cost: 160000}
  - {id: wroclaw-lyon, from: Wrocław, to: Lyon, vehicles: 2, capacity: 1, availability: 0.88, build_cost: 145000}
  - {id: zaragoza-verona, from: Zaragoza, to: Verona, vehicles: 2, capacity: 1, availability: 0.89, build_cost: 145000}
  - {id: zaragoza-gyor, from: Zaragoza, to: Győr, vehicles: 2, capacity: 1, availability: 0.86, build_cost: 210000}
  - {id: zaragoza-poznan, from: Zaragoza, to: Poznań, vehicles: 2, capacity: 1, availability: 0.86, build_cost: 245000}
  - {id: wroclaw-guadalajara, from: Wrocław, to: Guadalajara, vehicles: 2, capacity: 1, availability: 0.86, build_cost: 255000}
  # New rail hubs. A train helps only together with lanes onward from its hub.
  - {id: train-duisburg, from: Linz, to: Duisburg, capacity: 6, availability: 0.97, build_cost: 90000, group: duisburg-rail}
  - {id: longtrain-duisburg, from: Linz, to: Duisburg, capacity: 9, availability: 0.96, build_cost: 140000, group: duisburg-rail}
  - {id: duisburg-amsterdam, from: Duisburg, to: Amsterdam, vehicles: 2, capacity: 1, availability: 0.96, build_cost: 30000}
  - {id: duisburg-brussels, from: Duisburg, to: Brussels, vehicles: 2, capacity: 1, availability: 0.95, build_cost: 30000}
  - {id: duisburg-frankfurt, from: Duisburg, to: Frankfurt, vehicles: 2, capacity: 1, availability: 0.96, build_cost: 30000}
  - {id: duisburg-hamburg, from: Duisburg, to: Hamburg, vehicles: 2, capacity: 1, availability: 0.95, build_cost: 40000}
  - {id: train-basel, from: Linz, to: Basel, capacity: 6, availability: 0.97, build_cost: 90000, group: basel-rail}
  - {id: longtrain-basel, from: Linz, to: Basel, capacity: 9, availability: 0.96, build_cost: 140000, group: basel-rail}
  - {id: basel-zurich, from: Basel, to: Zürich, vehicles: 2, capacity: 1, availability: 0.96, build_cost: 25000}
  - {id: basel-milan, from: Basel, to: Milan, vehicles: 2, capacity: 1, availability: 0.94, build_cost: 35000}
  - {id: basel-frankfurt, from: Basel, to: Frankfurt, vehicles: 2, capacity: 1, availability: 0.94, build_cost: 40000}
  - {id: basel-munich, from: Basel, to: Munich, vehicles: 2, capacity: 1, availability: 0.95, build_cost: 35000}
  - {id: train-perpignan, from: Zaragoza, to: Perpignan, capacity: 6, availability: 0.97, build_cost: 90000, group: perpignan-rail}
  - {id: longtrain-perpignan, from: Zaragoza, to: Perpignan, capacity: 9, availability: 0.96, build_cost: 140000, group: perpignan-rail}
  - {id: perpignan-barcelona, from: Perpignan, to: Barcelona, vehicles: 2, capacity: 1, availability: 0.95, build_cost: 30000}
  - {id: perpignan-marseille, from: Perpignan, to: Marseille, vehicles: 2, capacity: 1, availability: 0.95, build_cost: 30000}
  - {id: perpignan-bordeaux, from: Perpignan, to: Bordeaux, vehicles: 2, capacity: 1, availability: 0.94, build_cost: 35000}
  - {id: perpignan-milan, from: Perpignan, to: Milan, vehicles: 2, capacity: 1, availability: 0.92, build_cost: 55000}
nodes:
  - {id: Amsterdam, latitude: 52.37, longitude: 4.9}
  - {id: Barcelona, latitude: 41.39, longitude: 2.17}
  - {id: Basel, latitude: 47.56, longitude: 7.59}
  - {id: Berlin, latitude: 52.52, longitude: 13.4}
  - {id: Bordeaux, latitude: 44.84, longitude: -0.58}
  - {id: Brussels, latitude: 50.85, longitude: 4.35}
  - {id: Budapest, latitude: 47.5, longitude: 19.04}
  - {id: Copenhagen, latitude: 55.68, longitude: 12.57}
  - {id: Duisburg, latitude: 51.43, longitude: 6.76}
  - {id: Frankfurt, latitude: 50.11, longitude: 8.68}
  - {id: Guadalajara, latitude: 40.63, longitude: -3.17}
  - {id: Győr, latitude: 47.69, longitude: 17.63}
  - {id: Hamburg, latitude: 53.55, longitude: 9.99}
  - {id: Kassel, latitude: 51.31, longitude: 9.48}
  - {id: Linz, latitude: 48.31, longitude: 14.29}
  - {id: Lisbon, latitude: 38.72, longitude: -9.14}
  - {id: Lyon, latitude: 45.76, longitude: 4.84}
  - {id: Madrid, latitude: 40.42, longitude: -3.7}
  - {id: Marseille, latitude: 43.3, longitude: 5.37}
  - {id: Milan, latitude: 45.46, longitude: 9.19}
  - {id: Munich, latitude: 48.14, longitude: 11.58}
  - {id: Nantes, latitude: 47.22, longitude: -1.55}
  - {id: Orléans, latitude: 47.9, longitude: 1.91}
  - {id: Paris, latitude: 48.86, longitude: 2.35}
  - {id: Perpignan, latitude: 42.7, longitude: 2.9}
  - {id: Poznań, latitude: 52.41, longitude: 16.93}
  - {id: Prague, latitude: 50.08, longitude: 14.44}
  - {id: Rome, latitude: 41.9, longitude: 12.5}
  - {id: Venlo, latitude: 51.37, longitude: 6.17}
  - {id: Verona, latitude: 45.44, longitude: 10.99}
  - {id: Vienna, latitude: 48.21, longitude: 16.37}
  - {id: Warsaw, latitude: 52.23, longitude: 21.01}
  - {id: Wrocław, latitude: 51.11, longitude: 17.04}
  - {id: Zagreb, latitude: 45.81, longitude: 15.98}
  - {id: Zaragoza, latitude: 41.65, longitude: -0.89}
  - {id: Zürich, latitude: 47.38, longitude: 8.54}
