"""The default method: a blend of the base regression, boosted trees and perceptrons."""
