"""The figures of results, which the app draws too. Plotly is loaded only by the modules here that draw."""
