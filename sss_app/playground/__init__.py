"""The playground: settings → runs → scoreboard and verdict → what the player is sent."""
