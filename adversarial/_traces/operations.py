from adversarial._model.operations import Operation

__all__ = ["Operation"]
