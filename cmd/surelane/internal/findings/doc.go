// Package findings runs the searches and evaluations that a report is made of.
package findings
