"""How visitors share one machine: queues, workers, caches, and what the server does between visits."""
