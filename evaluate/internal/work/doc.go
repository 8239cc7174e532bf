// Package work holds what all methods share: the limits that they run under, and the answer that they give.
package work
