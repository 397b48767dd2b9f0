"""The Streamlit page. It holds no routing logic, and nothing here is public."""
