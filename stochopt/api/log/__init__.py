"""`log=PATH`: every value is kept as it is paid for, and the same call replays them."""
