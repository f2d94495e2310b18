"""Order codes of the KR and SKR actuators."""
