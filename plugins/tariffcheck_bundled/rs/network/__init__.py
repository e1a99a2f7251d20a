"""What the network editions share. Each function declares its part in the edition it is given."""
