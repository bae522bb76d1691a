import {
  App,
  Button,
  Card,
  DatePicker,
  Drawer,
  Dropdown,
  Form,
  Input,
  Layout,
  Menu,
  Modal,
  Select,
  Table,
  Tabs,
  Tag,
  Tooltip,
} from "antd";
import { useEffect, useState } from "react";
import { createRoot } from "react-dom/client";
import { createHashRouter, Link, Outlet, RouterProvider } from "react-router";

const people = Array.from({ length: 25 }, (_, key) => ({ key, name: `Person ${key}` }));

function People() {
  const [width, setWidth] = useState(innerWidth);
  useEffect(() => {
    const measure = () => setWidth(innerWidth);
    addEventListener("resize", measure);
    return () => removeEventListener("resize", measure);
  }, []);
  const columns = [
    { title: `Name (${width})`, dataIndex: "name", sorter: (a, b) => a.key - b.key },
    {
      title: "Role",
      render: () => (
        <Tooltip title="May edit">
          <Tag>Editor</Tag>
        </Tooltip>
      ),
    },
  ];
  return <Table columns={columns} dataSource={people} />;
}

function Profile() {
  const { message } = App.useApp();
  return (
    <Form onFinish={() => message.success("Saved", 0.1)}>
      <Form.Item name="name" label="Name">
        <Input />
      </Form.Item>
      <Form.Item name="role" label="Role">
        <Select options={[{ value: "Reader" }, { value: "Owner" }]} />
      </Form.Item>
      <Form.Item name="since" label="Since">
        <DatePicker />
      </Form.Item>
      <Button htmlType="submit">Save</Button>
    </Form>
  );
}

function Reports() {
  const [open, setOpen] = useState("");
  const close = () => setOpen("");
  return (
    <Card>
      <Tabs items={["Daily", "Weekly"].map((key) => ({ key, label: key, children: <p>{key} figures</p> }))} />
      <Dropdown menu={{ items: [{ key: "csv", label: "CSV" }] }} trigger={["click"]}>
        <Button>Export</Button>
      </Dropdown>
      <Button onClick={() => setOpen("modal")}>Details</Button>
      <Modal open={open === "modal"} onOk={close} onCancel={close}>
        Figures
      </Modal>
      <Drawer open={open === "drawer"} onClose={close} />
    </Card>
  );
}

const PAGES = { people: People, profile: Profile, reports: Reports };

function Shell() {
  return (
    <App>
      <Layout>
        <Menu
          mode="horizontal"
          items={Object.keys(PAGES).map((key) => ({ key, label: <Link to={key}>{key}</Link> }))}
        />
        <Outlet />
      </Layout>
    </App>
  );
}

const children = Object.entries(PAGES).map(([path, Component]) => ({ path, Component }));
const router = createHashRouter([{ path: "/", Component: Shell, children }]);
createRoot(document.getElementById("host")).render(<RouterProvider router={router} />);
