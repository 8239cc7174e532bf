// Package lagrange bounds the loss of every plan, for certain, by Lagrangian relaxation.
//
// Under any plan, the mean of the days' flows is a flow within the mean capacities. So no plan does better than the
// best one for the mean day of each season (relaxation.go). With a price at each node for each good in place of flow
// conservation, that problem falls apart by part, and any prices give a bound (Crainic, Frangioni and Gendron, 2001).
// The volume algorithm (Barahona and Anbil, 2000) moves them toward the best, which is the bound of the strong linear
// relaxation (volume.go). It also gives the shares of the candidates in a solution of that relaxation.
package lagrange
