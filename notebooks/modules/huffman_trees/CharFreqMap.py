"""CharFreqMap is given. You may write `from CharFreqMap import CharFreqMap`."""

from huffkit import CharFreqMap

__all__ = ["CharFreqMap"]
