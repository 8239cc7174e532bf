// Package descent moves all candidates at once, by stochastic gradient descent on the share of each that is built.
//
// The prices of one day's flow give every candidate's gradient (gradient.go). Steps along it solve the linear
// relaxation, and a growing penalty on shares between 0 and 1 then makes a plan of them (descent.go).
//
// Each gradient is also a plane that, in expectation, lies below the loss of every plan. The mean of those planes
// gives a bound with a confidence level, at no further cost (estimate.go). See Lan, Nemirovski and Shapiro, 2012.
package descent
