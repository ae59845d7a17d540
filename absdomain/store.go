package absdomain

type setID uint32

// A Store holds the objects of one analysis.
type Store struct{}
