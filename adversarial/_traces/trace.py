from adversarial._model.trace import Trace

__all__ = ["Trace"]
