"""Where the base regression's blocks are defined."""

from forecasting.features.blocks import BlockRegistry
from forecasting.features.context import FeatureContext

LINEAR = BlockRegistry[FeatureContext]()
