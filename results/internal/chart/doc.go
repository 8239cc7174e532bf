// Package chart draws a table as bars or lines. gonum/plot scales the axes and places the ticks,
// and what it draws is recorded as a picture.
package chart
