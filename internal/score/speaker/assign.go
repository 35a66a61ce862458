package speaker

import (
	"math"
	"slices"
)

// Nobody stands for a speaker's missing partner.
const Nobody = -1

// Assign gives each row a column of its own so that the sum of the gains is
// largest (Kuhn 1955). Where columns are too few, some rows get Nobody.
func Assign(gains [][]int) []int {
	columnOf := slices.Repeat([]int{Nobody}, len(gains))
	if len(gains) == 0 {
		return columnOf
	}
	rows, columns := len(gains), len(gains[0])
	if rows > columns {
		copy(columnOf, cheapest(columns, rows, func(column, row int) int { return -gains[row][column] }))
		return columnOf
	}
	for column, row := range cheapest(rows, columns, func(row, column int) int { return -gains[row][column] }) {
		if row != Nobody {
			columnOf[row] = column
		}
	}
	return columnOf
}

// cheapest returns the worker of each job, or Nobody, where jobs are not fewer
// than workers. It adds one worker after another along a shortest path, on which
// the others change jobs. Prices keep the paths' costs from being negative.
func cheapest(workers, jobs int, cost func(worker, job int) int) []int {
	workerOf := slices.Repeat([]int{Nobody}, jobs)
	price := make([]int, jobs)
	distance := make([]int, jobs)
	before := make([]int, jobs)
	reached := make([]bool, jobs)
	for added := range workers {
		for job := range jobs {
			distance[job] = cost(added, job) - price[job]
			before[job] = Nobody
			reached[job] = false
		}
		var nearest int
		for {
			least := math.MaxInt
			for job, d := range distance {
				if !reached[job] && (d < least || d == least && workerOf[job] == Nobody && workerOf[nearest] != Nobody) {
					nearest, least = job, d
				}
			}
			worker := workerOf[nearest]
			if worker == Nobody {
				break
			}
			reached[nearest] = true
			base := least - cost(worker, nearest) + price[nearest]
			for job := range jobs {
				d := base + cost(worker, job) - price[job]
				if !reached[job] && d < distance[job] {
					distance[job], before[job] = d, nearest
				}
			}
		}
		for job := range jobs {
			if reached[job] {
				price[job] += distance[job] - distance[nearest]
			}
		}
		job := nearest
		for ; before[job] != Nobody; job = before[job] {
			workerOf[job] = workerOf[before[job]]
		}
		workerOf[job] = added
	}
	return workerOf
}
