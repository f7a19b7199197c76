package meet

// Code is four or eight capital letters, with no vowels.
type Code string
