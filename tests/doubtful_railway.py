"""A made-up line A-B-C-D with two doubtful links, and a branch from C2, which is really C."""

TABLES = {
    "settings": "key,value\ntime_zone,Europe/Berlin\nservice_day,2026-07-01",
    "stations": """id,name,lat,lon,time_zone,gtfs_stops,tracks
A,Alder,50,10,,,
B,Birch,50.05,10.15,Europe/London,,
C,Cedar,50,10.3,,c1,2
D,Damson,50,10.45,,,
C2,Cedar Low Level,49.96,10.3,,c2,1
E,Elm,49.9,10.4,,,""",
    "segments": """id,from,to,length_km,capacity,doubt,shape
AB,A,B,12,5,,"LINESTRING (10.03 50.04, 10.08 50.06)"
BC,B,C,12,5,,
CD,C,D,11,,,
AC,A,C,22,,Only one train hints at it.,
C2E,C2,E,10,,,
C2D,C2,D,12,,,
ED,E,D,12,,No train has a time for it.,""",
    "trains": "id,origin,destination,route\nslow,A,D,AB|BC|CD\nfast,A,D,AC|CD\nlow,C2,D,C2D",
    "timetable": """train,station,arrives,departs
slow,A,,08:00
slow,B,08:10,08:11
slow,D,08:30,
fast,A,,09:00
fast,D,09:25,
low,C2,,10:00
low,D,10:10,""",
}


def write(folder):
    for name, text in TABLES.items():
        (folder / f"{name}.csv").write_text(text)
    return folder
