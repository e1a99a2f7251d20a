"""What a plugin's author writes with. `tariffcheck.sdk` is its public face.

These objects only take notes. `freezing` turns the notes into the model that the host reads.
"""
