"""The parts of a KR or SKR actuator, each a function from dimensions to a body."""
