// Package twostage states a search by cost or by fill rate as a two-stage stochastic program. A plan is chosen first,
// and each day then takes its cheapest flow.
//
// A day's cost is convex in the capacities, and a capacity is linear in the share of its candidate that is built. So
// candidates may be built in part, and the prices of one flow bound the cost of every plan. Packages descent, lagrange
// and local build on that.
//
// choices.go has the first stage, problem.go the second, and days.go draws its days. Flow is divisible here, and no
// day draws on stock, so the scorer of the true model has the last word on every plan.
package twostage
