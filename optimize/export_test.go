package optimize

// AsHuge has a program of any size take the steps that save memory in a huge one.
func AsHuge(options Options) Options {
	options.asHuge = true
	return options
}
