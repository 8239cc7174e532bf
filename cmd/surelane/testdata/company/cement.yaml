unit: tonnes
period: month
currency: EUR
discount_rate: 9%
years: 10
shortage_cost: 140
sources: {K1: 90000}
sinks: {M1: {mean: 45000, sd: 9000}, M2: {mean: 25000, sd: 2500}}
routes:
  - {from: K1, to: T1, capacity: 65000, availability: 0.93, unit_cost: 7.5}
  - {from: T1, to: M1, capacity: 55000, availability: 0.98, unit_cost: 4.2}
  - {from: K1, to: M2, capacity: 30000, availability: 0.96, unit_cost: 16}
nodes:
  - {id: K1, label: Karst}
  - {id: T1, capacity: 60000, label: Riverside}
  - {id: T2, label: Junction}
  - {id: M1, label: Capital}
  - {id: M2, label: Coast}
candidates:
  - {from: K1, to: T2, capacity: 40000, availability: 0.94, unit_cost: 6, build_cost: 900000}
  - {from: T2, to: M1, capacity: 40000, availability: 0.98, unit_cost: 3, build_cost: 0}
  - {opens: T2, capacity: 40000, build_cost: 3500000}
