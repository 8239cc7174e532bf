// Package request turns what a user types into a scenario and the options for working on it. The
// command line and the web page both come through here, so they accept the same values and refuse
// the rest in the same words. Every refusal is scenario.Faults.
package request
