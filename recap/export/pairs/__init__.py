"""The results of a pair list, written one by one."""
