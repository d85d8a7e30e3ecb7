"""axe finds nothing serious on any screen, in either theme."""

from playwright.sync_api import expect

from tests.support.browser import button, open_run, report, serious_findings

EDGES = "from,to,weight,via\na,b,2,x\nb,c,3,y\nc,a,1,z\nc,d,1,z\nd,e,1,z\n"


def assert_accessible(page):
    for theme in ("dark", "light"):
        page.emulate_media(color_scheme=theme)
        expect(page.locator("html")).to_have_attribute("data-theme", theme)
        assert serious_findings(page) == [], theme


def test_the_first_screen_and_the_preview(page, server):
    graph = server.upload(EDGES)
    page.goto("/")
    page.get_by_role("region", name="Your graphs").wait_for()
    assert_accessible(page)
    page.goto(f"/graphs/{graph['id']}/reading")
    button(page, "Read again").wait_for()
    assert_accessible(page)

    # The control: the check can fail.
    page.evaluate("document.querySelector('main').append(document.createElement('button'))")
    assert any(finding.startswith("button-name") for finding in serious_findings(page))


def test_the_workspace_its_dialogs_and_the_report(page, server, tmp_path):
    run = server.run(server.upload(EDGES), methods=["exact", "independent", "repelling"], repeats=3)
    open_run(page, run, "?node=0&versus=repelling")
    page.get_by_role("table", name="Ranking").wait_for()
    page.get_by_text("Advanced").click()
    button(page, "Sweep a parameter").click()
    assert_accessible(page)

    button(page, "Graph").click()
    page.get_by_role("img", name="Degree distribution").wait_for()
    assert_accessible(page)
    for opener in ("Delete edges.csv", "Save the walk as a video", "Enlarge: Degree distribution"):
        button(page, opener).click()
        expect(page.get_by_role("dialog")).to_be_visible()
        assert_accessible(page)
        page.keyboard.press("Escape")

    button(page, "Answer").click()
    report(page, "HTML").save_as(tmp_path / "report.html")
    page.goto((tmp_path / "report.html").as_uri())
    assert serious_findings(page) == []
