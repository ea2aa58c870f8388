"""The dashboard: its pages and their navigation."""

import streamlit as st

from pages.parts.controls import session_settings
from pages.parts.drawing import frame
from pages.parts.serving import entry

PAGES = {
    "Compare policies": [
        ("compare", "Compare", "show_chart"),
        ("magazine", "Magazine", "play_circle"),
        ("tradeoffs", "Trade-offs", "tune"),
    ],
    "Plan a machine": [
        ("data", "Your data", "upload_file"),
        ("capacity", "Capacity", "straighten"),
        ("schedule", "Schedule", "event_note"),
    ],
    "Teach and learn": [
        ("learn", "Learn", "school"),
        ("play", "Play it yourself", "sports_esports"),
        ("round", "Class round", "groups"),
        ("paper", "Paper", "article"),
    ],
    "Present": [("report", "Report", "description")],
}

entry.mark_app_run()
st.set_page_config(page_icon="🔧", layout="wide")
sections = {
    group: [
        st.Page(f"pages/{name}.py", title=title, icon=f":material/{icon}:")
        for name, title, icon in pages
    ]
    for group, pages in PAGES.items()
}
# Streamlit serves the default page at "/" only, so "/compare" needs a page of its own.
home = st.Page(
    "pages/compare.py", title="Compare", icon=":material/show_chart:", url_path="home", default=True
)
sections["Compare policies"][:1] = home, st.Page("pages/compare.py", visibility="hidden")
join = st.Page("pages/join.py", title="Join a class round", visibility="hidden")
sections["Teach and learn"].append(join)
page = st.navigation(sections, position="top")

if page.url_path == join.url_path:
    page.run()  # a student's page has no scenario, and must not wait for other pages to be drawn
else:
    if page.url_path != "schedule":
        session_settings.leave_schedule()
    frame.run(page)
