from .engine.analyzer import Analyzer as Analyzer
