"""Other products that people write where a KR or an SRS could stand."""
