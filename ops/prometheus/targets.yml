# The HTTP address of each silo. These are the ones of compose.yaml.
- targets: ["silo-1:5080", "silo-2:5080", "silo-3:5080"]
