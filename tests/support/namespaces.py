from recap.vocabulary import PREFIXES

DBO, DBP, DBR, WD, WDT = (PREFIXES[prefix] for prefix in ("dbo", "dbp", "dbr", "wd", "wdt"))
DEMO, DEMO_SCHEMA, WIKIBASE = (PREFIXES[prefix] for prefix in ("demo", "ds", "wikibase"))
