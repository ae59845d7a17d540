package optimize

import "slices"

// components returns the strongly connected components of a graph on the nodes
// from 0, each after those that it reaches. This is Tarjan's algorithm with an
// explicit stack: graphs here are as deep as programs are long, and the order
// must be the same in every run.
func components(successors [][]int32) [][]int32 {
	const done = 1 << 30
	type frame struct{ node, edge, index int32 }
	low := make([]int32, len(successors)) // 0 until a node is met
	sorted := make([]int32, 0, len(successors))
	var result [][]int32
	var open []int32
	var frames []frame
	enter := func(node int32) {
		open = append(open, node)
		low[node] = int32(len(open))
		frames = append(frames, frame{node: node, index: low[node]})
	}
	for root := range successors {
		if low[root] == 0 {
			enter(int32(root))
		}
		for len(frames) > 0 {
			f := &frames[len(frames)-1]
			if edges := successors[f.node]; int(f.edge) < len(edges) {
				if to := edges[f.edge]; low[to] == 0 {
					enter(to)
				} else {
					low[f.node] = min(low[f.node], low[to])
					f.edge++
				}
				continue
			}
			if low[f.node] == f.index {
				start := len(sorted)
				sorted = append(sorted, open[f.index-1:]...)
				open = open[:f.index-1]
				for _, node := range sorted[start:] {
					low[node] = done
				}
				result = append(result, sorted[start:len(sorted):len(sorted)])
			}
			frames = frames[:len(frames)-1]
		}
	}
	return result
}

// isCycle reports whether a component has a way round.
func isCycle(component []int32, successors [][]int32) bool {
	return len(component) > 1 || slices.Contains(successors[component[0]], component[0])
}
