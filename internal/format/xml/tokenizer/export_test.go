package tokenizer

// The sizes that tests aim at.
const (
	WindowSize = windowSize
	MaxBlank   = maxBlank
	MaxHeldTag = maxHeldTag
)
