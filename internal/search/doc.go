// Package search numbers the points of a grid, cuts them into shards by cost,
// chooses the stages of a refining search, and ranks the counted points.
package search
