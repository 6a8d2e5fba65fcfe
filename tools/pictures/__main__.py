from tools.pictures.problems import PICTURES

for path, draw in PICTURES.items():
    path.write_text(draw().svg(), encoding="utf-8")
