// Package document is the one model behind every output format: sentences, and tables of typed cells.
//
// A table has two views. People get a Grid, whose figures are rounded and carry their margins.
// Programs and spreadsheets get its Data, with every digit and the ends of each interval.
package document
