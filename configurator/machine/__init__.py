"""Installed axes, and the machine that they make. Sizing, model, BOM and report take nothing else."""
